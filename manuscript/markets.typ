// The markets of this run, the main one first. Each reads its own results.
#import "/report/results.typ": *

#let markets = facts("provenance").markets.pairs().map(((name, folder)) => (
  name: name,
  is-main: folder == "",
  facts: path => facts(folder + "market/" + path),
  rows: path => rows-of(folder + "tables/" + path),
  source: facts(folder + "market/source"),
))
#let main = markets.first()
#let on-papers-stocks = main.source.kind == "euronext"

// For each market with draws, at the size nearest the paper's: is there a gain, and does it survive shuffling?
#let placebos = markets.map(market => {
  let rows = (market.rows)("draw_contrasts").filter(row => int(row.p) <= 240)
  if rows == () { return none }
  let rows = where(rows, p: rows.last().p, versus: "block")
  let cell(measure, method) = where(rows, measure: measure, method: method).at(0, default: none)
  let (naive, shuffled, taus) = (
    cell("quantile", "naive"), cell("quantile", "shuffled groups"), cell("tau_error", "shuffled groups"),
  )
  if none in (naive, shuffled, taus) { return none }
  let is-clear(row) = float(row.log_ratio) > 1.96 * float(row.monte_carlo_se)
  let ratio(row) = fixed(calc.exp(float(row.log_ratio)), 2)
  (
    name: market.name, p: naive.p, naive: ratio(naive), shuffled: ratio(shuffled), taus: ratio(taus),
    has-gain: is-clear(naive),
    survives: float(shuffled.log_ratio) < float(naive.log_ratio) / 2,
    groups-matter: is-clear(taus),
  )
}).filter(found => found != none)
