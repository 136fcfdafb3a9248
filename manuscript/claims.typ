// The verdicts, as the text quotes them.
#import "/shared/results.typ": *

#let judged = facts("facts/claims")
#let claims = judged.claims.enumerate(start: 1).map(((number, claim)) => claim + (number: number))
#let conventions = judged.conventions
#let claim-of(id) = where(claims, id: id).first()
#let hold(..ids) = ids.pos().all(id => claim-of(id).verdict == "reproduced")

// The paper's own claims, and our question of whether its findings carry over.
#let own-claims = claims.filter(claim => claim.area != "Other markets")
#let refuted = where(own-claims, verdict: "refuted")

// Fill and text colours. The sign tells them apart in grey.
#let looks = (
  "reproduced": (rgb("#d5ecdf"), black, "✓"),
  "refuted": (rgb("#b3261e"), white, "✗"),
  "inconclusive": (rgb("#fbe8b8"), black, "?"),
  "not tested": (luma(232), black, "–"),
)

#let chip(verdict, body) = {
  let (fill, ink, sign) = looks.at(verdict)
  box(fill: fill, radius: 2pt, inset: (x: 2pt), outset: (y: 2pt), text(fill: ink, size: 0.85em)[#sign~#body])
}
#let numbered(claim) = link(label("claim-" + str(claim.number)), chip(claim.verdict, str(claim.number)))

// The source without the paper's own labels, which only claims.csv needs.
#let place-of(claim) = claim.source.replace(regex(" \((fig|tab|th|eq|lem|cor|MSE)[^)]*\)"), "")

// In running text: the verdicts on some claims; and what the results say of one, with its verdict.
#let marks(..ids) = ids.pos().map(id => numbered(claim-of(id))).join(" ")
#let said(id) = [#claim-of(id).evidence~#marks(id)]

// A lower bound on a probability, which rounding must not raise.
#let at-least(chance) = percent(calc.floor(100 * calc.min(chance, 0.99)) / 100, digits: 0)
