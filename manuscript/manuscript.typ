#import "layout.typ": paper

#show: paper.with(
  title: "Averaging Kendall's tau over blocks: a replication",
  subtitle: [of van der Spek and Derumigny @paper, rebuilt from raw inputs by blocktau],
)

= The risk study
== Data
#include "sections/risk_data.typ"
== Method
#include "sections/risk_method.typ"
== Results
#include "sections/risk_tables.typ"

#bibliography("references.yaml", title: "References")
