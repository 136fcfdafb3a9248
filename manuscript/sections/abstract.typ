#import "/shared/layout.typ": *
#import "../claims.typ": *
#import "../experiments.typ": papers-rows
#import "../windows.typ": gaining, markets, on-papers-stocks, placebo-gains

#let cap = facts("provenance").config.replication_cap
#if cap != none {
  notice[*This is a quick run, not the study.* Experiments were cut to #(cap * facts("provenance").config.replication_factor) replications.]
}
#let departures = facts("provenance").departures.values()
#if departures != () {
  notice[*Some settings are not those that the verdicts need,* so the claims that rest on them are not tested.
    #departures.map(found => [In #raw(found.key), #found.how.]).join(" ")]
}
#let count(verdict) = where(own-claims, verdict: verdict).len()
#let of-kind(kind) = where(refuted, kind: kind).len()
#let method-holds = hold(
  "variances.unbiased", "variances.block_variance", "variances.row_variance", "variances.diag_variance",
  "variances.normality", "conditional.variance", "timings.cheap_estimators",
)
#let gains = where(papers-rows("summaries/contrasts/sample_size"), versus: "naive")

#heading(numbering: none)[Abstract]
Kendall's tau measures how strongly two variables move together. With hundreds of variables, the
matrix of all their taus is slow to compute and noisy. If the variables fall into groups, one tau may
serve a whole block of that matrix, and van der Spek and Derumigny propose to estimate it by averaging:
over the whole block or, more cheaply, over a row, a diagonal or random pairs. We rebuilt their theory,
simulations and study of stock market risk in new code.

#if method-holds [
  *The method replicates.* The averages are unbiased, the variance formulas of the block, row and
  diagonal estimators are right, and so is their limit law given a covariate. In #if "experiments.sample_size" in column(departures, "key") [our variant of] the paper's main experiment, averaging lowers the mean squared error by
  #span(numbers(gains, "log_mse_ratio").map(x => 1 - calc.exp(x)), x => percent(x, digits: 0)). #if hold("simulations.diag_follows_block") [The diagonal gives nearly all of
  that gain from a fraction of the pairs.]
] else [
  *This run does not confirm all of the paper's central claims.* @results says which.
]

*Some things need correcting.* We find #counted(of-kind("error"), "error"),
#counted(of-kind("misprint"), "misprint") and #counted(of-kind("wording"), "statement") that need
narrower words.
#if claim-of("variances.variance_given_pairs").verdict == "refuted" [The largest error is a wrong factor in
  the variance of the estimator that draws pairs at random.]
#if claim-of("variances.beats_one_pair").verdict == "refuted" [Several conclusions hold if the members of a group are exchangeable, but can fail under the paper's weaker assumption.]

*The study of risk #if on-papers-stocks [is repeated on its own stocks, and on other markets.] else [could only be tried on other markets,]*
#if not on-papers-stocks [since we lack the paper's prices.]
#if gaining == () [On our #counted(markets.len(), "market") we see no clear gain from averaging.] else [
  The paper found that the unaveraged matrix gives a higher estimate of a portfolio's risk than the averaged ones. With twice as many days as assets, its quantile exceeds the block average's in the median period on #gaining.len() of our
  #counted(markets.len(), "market").
  #if placebo-gains.len() == gaining.len() [But averaging over random groups lowers the estimate too, so the effect is no evidence for the groups.]
]
#if claim-of("risk.feasible_quantiles").verdict == "refuted" [Some of its printed quantiles cannot come from the stated estimator.]

*We answer its second open problem, and its first for shuffled columns.* If the columns of each group are first put into a random order, the whole block is the best of the estimators for any copula, and the diagonal's variance exceeds that of a row with as many pairs
by at most a term that vanishes as the larger group grows. For the second problem, we give a model with constant blocks that is neither elliptical nor exchangeable.

#heading(numbering: none)[The claims at a glance]
Of the paper's #own-claims.len() claims, #count("reproduced") are reproduced, #count("refuted") refuted,
#count("inconclusive") inconclusive and #count("not tested") not tested. Each mark below is one claim, and shows its verdict and its number in @all-claims, which gives its rule and evidence.
The last row adds #(claims.len() - own-claims.len()) questions of our own, on whether the findings on risk carry over.

#block(breakable: false, {
  set text(size: 9.5pt)
  set par(justify: false)
  grid(
    columns: (auto, 1fr),
    column-gutter: 8pt,
    row-gutter: 7pt,
    ..column(claims, "area").dedup().map(area => (
      strong(area), where(claims, area: area).map(numbered).join(" "),
    )).flatten(),
    [], looks.keys().map(verdict => chip(verdict, verdict)).join(" "),
  )
})
