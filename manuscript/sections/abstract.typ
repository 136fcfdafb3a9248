#import "/report/layout.typ": *
#import "../claims.typ": *
#import "../markets.typ": markets, on-papers-stocks, placebos

#let cap = facts("provenance").config.replication_cap
#if cap != none {
  notice[*This is a quick run, not the study.* Experiments were cut to #cap replications.]
}
#let count(verdict) = where(own-claims, verdict: verdict).len()
#let of-kind(kind) = where(refuted, kind: kind).len()
#let method-holds = hold(
  "variances.unbiased", "variances.block_variance", "variances.row_variance", "variances.diag_variance",
  "simulations.averaging_helps_at_every_n", "conditional.averaging_helps", "timings.cheap_estimators",
)
#let gains = where(rows-of("summaries/contrasts/sample_size"), versus: "naive")

#heading(numbering: none)[Abstract]
Kendall's tau measures how strongly two variables move together. With hundreds of variables, the
matrix of all their taus is slow to compute and noisy. If the variables fall into groups, one tau may
serve a whole block of that matrix, and van der Spek and Derumigny propose to estimate it by averaging:
over the whole block or, more cheaply, over a row, a diagonal or random pairs. We rebuilt their theory,
simulations and study of stock market risk in new code.

#if method-holds [
  *The method replicates.* The averages are unbiased, and the variance formulas of the block, row and
  diagonal estimators are right. In the paper's main experiment averaging lowers the squared error by
  #span(numbers(gains, "log_mse_ratio").map(x => 1 - calc.exp(x)), x => percent(x, digits: 0)), and it
  helps given a covariate too. #if hold("simulations.diag_follows_block") [The diagonal gives nearly all of
  that gain in a fraction of the time.]
] else [
  *This run does not confirm all of the paper's central claims.* @results says which.
]

*Some things need correcting.* We find #counted(of-kind("error"), "error"),
#counted(of-kind("misprint"), "misprint") and #counted(of-kind("wording"), "statement") that need
narrower words.
#if claim-of("variances.variance_given_pairs").verdict == "refuted" [The largest error is a wrong factor in
  the variance of the estimator that draws pairs at random.]
#if method-holds [None of them changes the estimators that the authors meant, or the advice to use them.]

#let gaining = placebos.filter(found => found.has-gain)
*The study of risk #if on-papers-stocks [is repeated on its own stocks, and on others.] else [could only be tried on other stocks,]*
#if not on-papers-stocks [since we lack the paper's prices, which came from Yahoo.]
#if gaining == () [On our #counted(markets.len(), "market") we see no clear gain from averaging.] else [
  The paper found that the plain matrix overstates the risk of a portfolio, and that averaging mends this. On #gaining.len() of our
  #counted(markets.len(), "market") averaging does lower the estimate#if claim-of("markets.naive_excess").verdict == "inconclusive" [, though so few markets cannot show that it does in general].
  #if gaining.all(found => found.survives) [But there, groups shuffled at random lower it too, so the groups are not the cause.]
]

*Three things are new.* We prove that the diagonal is never worse than the row when the members of a group are interchangeable and their number could
grow without bound, which answers the paper's first open problem for such groups. We
#if claim-of("variances.block_is_best").verdict == "refuted" [show that] else [ask whether] the whole block can stop being best when
the taus within a group differ. And we show that the block average needs no list of pairs, so that it
takes time in proportion to the number of variables, not its square.

#heading(numbering: none)[The claims at a glance]
Of the paper's #own-claims.len() claims, #count("reproduced") are reproduced, #count("refuted") refuted,
#count("inconclusive") inconclusive and #count("not tested") not tested. The last row below adds #(claims.len() - own-claims.len()) of our own,
on whether its findings on risk carry over. @all-claims gives each claim with its rule and evidence.

#block(breakable: false, {
  set text(size: 9.5pt)
  set par(justify: false)
  grid(
    columns: (auto, 1fr),
    column-gutter: 8pt,
    row-gutter: 8pt,
    ..column(claims, "area").dedup().map(area => (
      strong(area), where(claims, area: area).map(numbered).join(" "),
    )).flatten(),
    [], looks.keys().map(verdict => chip(verdict, verdict)).join(" "),
  )
})
