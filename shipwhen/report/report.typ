// Puts the summary on a page that grows (PNG), or on A4 followed by the sections (PDF).

#import "parts.typ": colours, data, japanese
#import "section.typ": section
#import "summary.typ": summary

#set document(title: data.title)
#let fonts = ("DejaVu Sans", "Noto Sans CJK JP")
#set text(font: if japanese { fonts.rev() } else { fonts }, lang: data.lang)
// Dates such as 1月14日 are written without gaps.
#set text(size: 10pt, fill: colours.ink, cjk-latin-spacing: none)
#set par(leading: if japanese { 0.75em } else { 0.6em })

// A file name or an address has no spaces, and would run out of its column.
#show regex("[!-~¡-ɏ]{22,}"): word => word.text.clusters().join(sym.zws)

#let width = data.width * 1pt
#let margin = data.margin * 1pt

#if sys.inputs.format == "png" {
  set page(width: width + 2 * margin, height: auto, margin: margin, fill: white)
  block(width: width, summary)
} else {
  set page(
    paper: "a4",
    margin: (x: 48pt, top: 48pt, bottom: 56pt),
    footer: context {
      set text(size: 7.5pt, fill: colours.soft)
      let letters = data.title.replace(regex("\s+"), " ").clusters()
      let name = if letters.len() > 50 { letters.slice(0, 49).join() + "…" } else { letters.join() }
      let number = data.words.page.replace("{page}", str(counter(page).get().first()))
      [#name #h(1fr) #number.replace("{pages}", str(counter(page).final().first()))]
    },
  )
  page(margin: (x: 32pt, top: 32pt, bottom: 48pt), layout(room => {
    let sheet = block(width: width, align(left, summary))
    let factor = calc.min(room.width / width, room.height / measure(sheet).height)
    place(top + center, scale(factor * 100%, reflow: true, sheet))
  }))
  for each in data.sections { section(each) }
}
