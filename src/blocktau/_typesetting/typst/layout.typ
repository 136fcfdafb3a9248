// The look of both documents.

#let paper(title: none, subtitle: none, body) = {
  set document(title: title, date: none)
  set page(paper: "a4", margin: (x: 2.25cm, y: 2.3cm), numbering: "1")
  set text(font: "Libertinus Serif", size: 10.5pt, lang: "en")
  set par(justify: true)
  set heading(numbering: "1.1")
  show heading: set block(above: 1.4em, below: 0.8em)
  show link: set text(fill: rgb("#0072B2"))
  show raw: set text(size: 0.95em)
  show figure: set block(above: 1.4em, below: 1.4em)
  show figure.caption: set text(size: 9.5pt)
  show figure.caption: set par(justify: false)
  show figure.caption: set align(left)
  show figure.where(kind: table): set figure.caption(position: top)

  align(center, {
    text(size: 17pt, weight: "bold", title)
    v(0pt)
    text(size: 11pt, subtitle)
  })
  v(0.5em)
  body
}

// A table with rules above and below. The first `labels` columns are set to the left.
#let ruled(header, rows, labels: 1, columns: auto, size: 9.5pt) = {
  set text(size: size)
  set par(justify: false)
  table(
    columns: if columns == auto { header.len() } else { columns },
    stroke: none,
    inset: (x: 5pt, y: 3pt),
    align: (x, _) => if x < labels { left } else { right },
    table.header(table.hline(stroke: 0.8pt), ..header.map(strong), table.hline(stroke: 0.4pt)),
    ..rows.flatten(),
    table.hline(stroke: 0.8pt),
  )
}

// A table that may run over several pages. Its caption stays with its first rows.
#let long(body) = {
  show figure: set block(breakable: true)
  show figure.caption: it => block(sticky: true, breakable: false, width: 100%, it)
  body
}

// Something that the reader must not miss.
#let notice(body) = block(width: 100%, fill: rgb("#fbe8b8"), inset: 7pt, radius: 3pt, body)
