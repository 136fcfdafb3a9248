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
