// The page for the meeting: the verdict first, then the evidence, then the small print.

#import "parts.typ": colours, data, hairline, picture

#let gutter = data.gutter * 1pt

#let masthead = {
  let size = if data.title.clusters().len() > 60 { 16pt } else { 21pt }
  block(text(size: size, weight: "bold", data.title))
  if data.subtitle != "" { block(above: 10pt, text(size: 11pt, fill: colours.soft, data.subtitle)) }
}

#let verdict = block(
  width: 100%,
  inset: (x: 20pt, y: 17pt),
  fill: color.mix((colours.accent, 8%), (white, 92%), space: rgb),
  stroke: (left: 5pt + colours.accent),
  {
    block({
      // A range in brackets stays in one piece, and gives way to the date.
      show regex("\([^()]{1,60}\)\.?"): range => box(text(size: 14pt, weight: "regular", range))
      text(size: 19pt, weight: "bold", fill: colours.accent, data.headline)
    })
    if data.detail != "" { block(above: 13pt, text(size: 11.5pt, data.detail)) }
  },
)

#let checklist = {
  let cells(row) = {
    let tone = colours.at(row.state)
    let ink = if row.state in ("met", "unmet") { colours.ink } else { colours.soft }
    let weight = if row.state == "unmet" { "bold" } else { "regular" }
    (
      text(fill: tone, weight: "bold", row.mark),
      ..(row.name, row.now, row.asked).map(cell => text(fill: ink, cell)),
      text(fill: if row.state == "met" { tone } else { ink }, weight: weight, row.when),
    )
  }
  set text(size: 11.5pt)
  grid(
    columns: (24pt, 1fr, 0.8fr, 1.3fr, 1.15fr),
    inset: (x: 4pt, y: 7pt),
    stroke: (_, y) => if y > 0 { (top: hairline) },
    [], ..data.criteria-headers.map(header => text(size: 9.5pt, fill: colours.soft, header)),
    ..data.criteria.map(cells).flatten(),
  )
}

#let titled(title, body) = {
  block(below: 8pt, text(size: 11.5pt, weight: "bold", title))
  set text(size: 9.5pt)
  body
}

#let assumptions(pairs) = grid(
  columns: (1fr, 1fr),
  inset: (x, _) => (y: 4.5pt, right: if x == 0 { 8pt } else { 0pt }),
  align: (left, right),
  stroke: (_, y) => if y > 0 { (top: hairline) },
  ..pairs.map(((label, value)) => (text(fill: colours.soft, label), value)).flatten(),
)

#let short-table(sheet) = titled(sheet.title, grid(
  columns: sheet.headers.enumerate().map(((place, _)) => if place == sheet.widest { 1fr } else { auto }),
  inset: (y: 4.5pt, right: 14pt),
  stroke: (_, y) => if y > 0 { (top: hairline) },
  ..sheet.headers.map(header => text(fill: colours.soft, header)),
  ..sheet.rows.flatten(),
))

#let cautions(sentences) = grid(
  columns: (13pt, 1fr),
  inset: (y: 4.5pt),
  ..sentences.map(each => (text(fill: colours.caution, "▲"), each)).flatten(),
)

#let two-columns(items, draw) = {
  let half = calc.ceil(items.len() / 2)
  grid(columns: (1fr, 1fr), gutter: gutter, draw(items.slice(0, half)), draw(items.slice(half)))
}

// Side by side while they are of a length; otherwise one under the other, to leave no hole.
#let small-print = context {
  let first = titled("Assumptions", assumptions(data.assumptions))
  let second = titled("Cautions", cautions(data.cautions))
  let height(part) = measure(part, width: (data.width * 1pt - gutter) / 2).height
  if data.assumptions != () and data.cautions != () and height(second) < height(first) + 90pt {
    grid(columns: (1fr, 1fr), gutter: gutter, first, second)
  } else {
    if data.assumptions != () {
      block(titled("Assumptions", two-columns(data.assumptions, assumptions)))
    }
    if data.cautions != () { block(titled("Cautions", cautions(data.cautions))) }
  }
}

#let summary = {
  set block(spacing: 16pt)
  let divider = block(spacing: 12pt, line(length: 100%, stroke: hairline))
  masthead
  verdict
  if data.criteria != () { checklist }
  for row in data.charts {
    divider
    block(spacing: 10pt, grid(columns: (1fr,) * row.len(), gutter: gutter, ..row.map(picture)))
  }
  for sheet in data.tables {
    divider
    block(inset: (x: 4pt, top: 4pt), short-table(sheet))
  }
  if data.assumptions != () or data.cautions != () {
    divider
    block(inset: (x: 4pt, top: 4pt), below: 10pt, small-print)
  }
  divider
  block(above: 10pt, inset: (x: 4pt), text(size: 8.5pt, fill: colours.soft, data.footer))
}
