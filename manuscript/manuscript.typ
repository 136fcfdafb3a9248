#import "/shared/layout.typ": paper
#import "markets.typ": markets
#import "sections/risk_data.typ": data-of
#import "sections/risk_tables.typ": tables-of

#show: paper.with(
  title: "Averaging Kendall's tau over blocks: a replication",
  subtitle: [of van der Spek and Derumigny @paper, rebuilt from raw inputs with the blocktau library],
)
#set math.equation(numbering: "(1)")

#include "sections/abstract.typ"
#pagebreak()

#show figure.where(kind: image): set figure(placement: auto)
= Introduction
#include "sections/introduction.typ"
= Methods <methods>
#include "sections/methods.typ"
= The theory and the simulations <results>
#include "sections/results.typ"
= Tau given a covariate <conditional>
#include "sections/conditional.typ"
= The study of risk <markets>
#include "sections/markets.typ"
= The two open problems <extensions>
#include "sections/extensions.typ"
= Errata <errata>
#include "sections/errata.typ"
= Discussion
#include "sections/discussion.typ"
= Conclusion
#include "sections/conclusion.typ"
#{
  set text(size: 9.5pt)
  bibliography(("references.yaml", "/shared/references.yaml"), title: "References")
}

#show figure.where(kind: image): set figure(placement: none)
#counter(heading).update(0)
#set heading(numbering: "A.1", supplement: "Appendix")
#pagebreak()
= Every claim <all-claims>
#include "sections/all_claims.typ"
= More figures <more-figures>
#include "sections/more_figures.typ"
= The paper's tables on each market <market-tables>
#include "sections/risk_method.typ"
#for market in markets [
  == #market.name
  #data-of(market)
  #tables-of(market)
]
#include "sections/risk_beside.typ"
= Provenance
#include "/shared/provenance.typ"
