#import "/report/layout.typ": paper
#import "markets.typ": main, markets, on-papers-stocks
#import "sections/risk_data.typ": data-of
#import "sections/risk_tables.typ": tables-of

#show: paper.with(
  title: "Averaging Kendall's tau over blocks: a replication",
  subtitle: [of van der Spek and Derumigny @paper, rebuilt from raw inputs by blocktau],
)
#set math.equation(numbering: "(1)")

#include "sections/scorecard.typ"
#pagebreak()

= Methods
#include "sections/methods.typ"
= Simulations
#include "sections/simulations.typ"
= Computing time
#include "sections/timings.typ"
= Theory
#include "sections/theory.typ"
= Errata <errata>
#include "sections/errata.typ"

= The risk study <risk>
== Data
#if not on-papers-stocks [
  *These are not the paper's prices.* Its 240 Euronext stocks came from Yahoo and may not be passed on.
]
#data-of(main)
#include "/report/sections/audit.typ"
== Method
#include "sections/risk_method.typ"
== The paper's tables
#tables-of(main)
#include "sections/risk_beside.typ"
== The paper's claims
#include "sections/risk_claims.typ"
== Backtests
#include "sections/risk_backtests.typ"
== A VaR that follows the volatility
#include "/report/sections/method.typ"
#include "/report/sections/backtests.typ"
== Do the groups fit?
#include "sections/risk_structure.typ"
== The next day
#include "/report/sections/next_day.typ"

= Other markets, and a placebo <markets>
#include "sections/markets.typ"

= Beyond the paper
#include "sections/beyond.typ"

= Departures from the paper
#include "sections/departures.typ"
#bibliography(("references.yaml", "/report/references.yaml"), title: "References")

#counter(heading).update(0)
#set heading(numbering: "A.1", supplement: "Appendix")
#pagebreak()
= Every claim <all-claims>
#include "sections/all_claims.typ"
#pagebreak()
#for market in markets.slice(1) [
  = The paper's tables on #market.name
  #data-of(market)
  #tables-of(market)
]
= More figures
#include "sections/more_figures.typ"
= Provenance
#include "/report/sections/provenance.typ"
