// The markets of this run, the main one first. Each reads its own results.
#import "/shared/results.typ": *

#let run = facts(sys.inputs.provenance)
#let markets = run.markets.map(name => (
  name: name,
  facts: path => facts("markets/" + name + "/market/" + path),
  rows: path => rows-of("markets/" + name + "/tables/" + path),
  source: facts("markets/" + name + "/market/source"),
))
#let main = markets.first()
#let on-papers-stocks = main.source.kind == "euronext"

#let having(name) = markets.filter(market => (market.rows)(name) != ())
