#import "/report/layout.typ": paper
#import "/report/results.typ": facts

#let source = facts("market/source")
#show: paper.with(
  title: "Value at Risk",
  subtitle: [of #source.at("name", default: "the study's stocks"), by the method of van der Spek and Derumigny @paper],
)

= The next day
#include "/report/sections/risk_next_day.typ"
= Data
#include "sections/risk_data.typ"
= Data audit
#include "/report/sections/risk_audit.typ"
= Backtests
#include "/report/sections/risk_backtests.typ"
= Do the groups fit?
#include "sections/risk_structure.typ"
= Method
#include "sections/risk_method.typ"
= The paper's tables, on these prices
#include "sections/risk_tables.typ"
#include "sections/risk_beside.typ"
= Provenance
#include "/report/sections/provenance.typ"

#bibliography("references.yaml", title: "References")
