// What the summary and the sections share.

#let data = json(bytes(sys.inputs.document))
#let colours = data.colours.pairs().map(((name, code)) => (name, rgb(code))).to-dict()
#let hairline = 0.7pt + colours.rule

#let picture(chart) = image(bytes(chart.svg), format: "svg", width: 100%, alt: chart.alt)
