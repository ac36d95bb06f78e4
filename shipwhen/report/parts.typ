// What the summary and the sections share.

#let data = json(bytes(sys.inputs.document))
#let colours = data.colours.pairs().map(((name, code)) => (name, rgb(code))).to-dict()
#let hairline = 0.7pt + colours.rule

#let picture(chart) = image(bytes(chart.svg), format: "svg", width: 100%, alt: chart.alt)

// Keeps its content on one line, made smaller if it is too wide.
#let fitted(body) = layout(room => {
  let natural = measure(body)
  let factor = calc.min(1, room.width / calc.max(natural.width, 1pt))
  block(height: natural.height, align(bottom, scale(
    factor * 100%,
    reflow: true,
    box(width: natural.width + 0.1pt, body),
  )))
})
