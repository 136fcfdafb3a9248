// The markets of this run, the main one first. Each reads its own results.
#import "/shared/results.typ": *

#let run = facts(sys.inputs.provenance)
#let markets = run.markets.pairs().map(((name, folder)) => (
  name: name,
  is-main: folder == "",
  facts: path => facts(folder + "market/" + path),
  rows: path => rows-of(folder + "tables/" + path),
  source: facts(folder + "market/source"),
))
#let main = markets.first()
#let on-papers-stocks = main.source.kind == "euronext"

#let having(name) = markets.filter(market => (market.rows)(name) != ())
