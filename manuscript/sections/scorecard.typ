#import "/report/layout.typ": *
#import "../claims.typ": *
#import "../markets.typ": on-papers-stocks

#let count(verdict) = with-verdict(verdict).len()
#let cap = facts("provenance").config.replication_cap

#if cap != none {
  notice[*This is a quick run, not the study.* Experiments were cut to #cap replications.]
}

#block(inset: (x: 1cm))[
  #set text(size: 9.5pt)
  *Abstract.* When variables fall into groups, one Kendall's tau can serve a whole block of the
  matrix, and the paper estimates it by averaging the block, a row, the diagonal or random pairs. We
  rebuild its theory, simulations and risk study from raw inputs, and put #claims.len() of its claims
  to stated decision rules. Of these, #count("reproduced") are reproduced, #count("refuted")
  refuted, #count("inconclusive") inconclusive and #count("not tested") not tested.
  #if not on-papers-stocks [Its Euronext prices may not be passed on, so the claims about them
    are left as not tested, and we ask instead whether they carry over to other markets.]
  @all-claims gives every claim with its rule and evidence.
]

#heading(numbering: none)[Scorecard]
#set text(size: 8.5pt)
#set par(justify: false, leading: 0.5em)

#grid(
  columns: (auto, 1fr),
  column-gutter: 8pt,
  row-gutter: 7pt,
  ..column(claims, "area").dedup().map(area => (
    strong(area), where(claims, area: area).map(numbered).join(" "),
  )).flatten(),
  [], looks.keys().map(verdict => chip(verdict, verdict)).join(" "),
)

#let central = (
  "variances.unbiased", "variances.block_variance", "variances.row_variance",
  "variances.diag_variance", "variances.normality", "variances.averaging_improves",
  "variances.block_is_best", "variances.diag_mostly_wins", "conditional.variance",
  "conditional.averaging_helps", "conditional.smaller_bandwidth", "timings.two_classes",
)
#let holding = with-verdict("reproduced").filter(claim => claim.id in central)
#if holding != () [
  *The central claims that hold.* #holding.map(claim => [#claim.claim (#claim.number).]).join(" ")
]

#table(
  columns: (auto, 2fr, 3fr),
  stroke: (_, y) => (bottom: if y == 0 { 0.6pt } else { 0.3pt + luma(200) }),
  inset: (x: 3pt, y: 2.8pt),
  table.header([], [*What does not hold*], [*Why*]),
  ..with-verdict("refuted").map(claim => (
    numbered(claim),
    text(size: 8pt)[#claim.claim #text(fill: luma(90))[(#place-of(claim))]],
    text(size: 7.5pt, claim.evidence),
  )).flatten(),
)
