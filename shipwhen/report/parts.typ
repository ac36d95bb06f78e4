// What the summary and the sections share.

#let data = json(bytes(sys.inputs.document))
#let colours = data.colours.pairs().map(((name, code)) => (name, rgb(code))).to-dict()
#let hairline = 0.7pt + colours.rule

#let picture(chart) = image(bytes(chart.svg), format: "svg", width: 100%, alt: chart.alt)

#let japanese = data.lang == "ja"
#let wide = "\u{3000}-\u{30ff}\u{3400}-\u{9fff}\u{f900}-\u{faff}\u{ff00}-\u{ffef}"
#let wide-or-not = regex("([" + wide + "]+)|[^" + wide + "]+")

// The Japanese font has no bold, so its letters get an outline. It sets all of a Japanese report.
#let bold(words) = context {
  let outline = (paint: text.fill, thickness: data.bold-outline * text.size, join: "round")
  set text(weight: "bold")
  if japanese { text(stroke: outline, words) } else {
    for run in words.matches(wide-or-not) {
      if run.captures.first() == none { run.text } else { text(stroke: outline, run.text) }
    }
  }
}
