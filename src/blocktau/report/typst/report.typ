#import "/shared/layout.typ": paper
#import "/shared/results.typ": facts, rows-of

#let source = facts("market/source")
#show: paper.with(
  title: "Value at Risk",
  subtitle: [of #source.at("name", default: "the study's stocks"), as of #facts("market/next_day").last],
)

#include "/report/sections/next_day.typ"
#pagebreak()
= Behind the number
#include "/report/sections/drivers.typ"
#include "/report/sections/scenarios.typ"
= Backtests
#if rows-of("tables/backtest_summary") == () [The book has existed on no day that could be tested.] else {
  include "/report/sections/backtests.typ"
}
= Data audit
#source.at("caveat", default: none)
#include "/report/sections/audit.typ"
= Method
#include "/report/sections/method.typ"
= Provenance
#include "/shared/provenance.typ"

#set text(size: 9pt)
#bibliography("/shared/references.yaml", title: "References")
