#import "layout.typ": paper

#show: paper.with(
  title: "Value at Risk",
  subtitle: [by the method of van der Spek and Derumigny @paper],
)

= Data
#include "sections/risk_data.typ"
= Method
#include "sections/risk_method.typ"
= Results
#include "sections/risk_tables.typ"

= Provenance
#include "sections/provenance.typ"
#bibliography("references.yaml", title: "References")
