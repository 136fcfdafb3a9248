// The verdicts, as the text quotes them.
#import "/report/results.typ": *

#let judged = facts("facts/claims")
#let claims = judged.claims.enumerate(start: 1).map(((number, claim)) => claim + (number: number))
#let conventions = judged.conventions
#let with-verdict(verdict) = where(claims, verdict: verdict)

// Fill and text colours. The sign tells them apart in grey.
#let looks = (
  "reproduced": (rgb("#d5ecdf"), black, "✓"),
  "refuted": (rgb("#b3261e"), white, "✗"),
  "inconclusive": (rgb("#fbe8b8"), black, "?"),
  "not tested": (luma(232), black, "–"),
)

#let chip(verdict, body) = {
  let (fill, ink, sign) = looks.at(verdict)
  box(fill: fill, radius: 2pt, inset: (x: 2.5pt), outset: (y: 2pt), text(fill: ink, size: 0.9em)[#sign~#body])
}
#let numbered(claim) = link(label("claim-" + str(claim.number)), chip(claim.verdict, str(claim.number)))

// The source without the paper's own labels, which only claims.csv needs.
#let place-of(claim) = claim.source.replace(regex(" \((fig|tab|th|eq|lem|cor|MSE)[^)]*\)"), "")

// What the results say of some claims.
#let findings(..ids) = list(marker: none, body-indent: 0pt, tight: false, ..ids.pos().map(id => {
  let claim = where(claims, id: id).first()
  [#numbered(claim) _#claim.claim:_ *#claim.verdict.* #claim.evidence]
}))
