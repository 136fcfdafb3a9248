#import "../claims.typ": *

#set text(size: 8.5pt)
#set par(justify: false, leading: 0.5em)
#table(
  columns: (auto, 5fr, 5fr, 6fr),
  stroke: (_, y) => (bottom: if y == 0 { 0.6pt } else { 0.3pt + luma(200) }),
  inset: (x: 3pt, y: 4pt),
  table.header([], [*Claim*], [*It holds if*], [*Evidence*]),
  ..claims.map(claim => (
    [#chip(claim.verdict, str(claim.number)) #label("claim-" + str(claim.number))],
    [#claim.claim \ #text(fill: luma(90), place-of(claim))],
    claim.rule,
    [*#claim.verdict.* #claim.evidence],
  ).map(table.cell.with(breakable: false))).flatten(),
)
