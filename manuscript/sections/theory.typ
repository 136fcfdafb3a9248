#import "/report/layout.typ": *
#import "../claims.typ": *
#import "../experiments.typ": *

== Our formula against our simulations
#let agreement = rows-of("tables/agreement")
Before judging the paper we test ourselves. The run stops if any simulated variance or bias is more
than #fixed(agreement.first().limit, 1) standard errors from its value by @variance.

#figure(
  ruled(
    ("Experiment", "Model", "Replications", "Comparisons", [Largest $|z|$,\ variance], [Largest $|z|$,\ bias]),
    agreement.map(row => (
      raw(row.experiment), design(row.experiment).model.replace("_", " "),
      whole(design(row.experiment).replications), whole(row.comparisons),
      fixed(row.largest_variance_z, 1), fixed(row.largest_bias_z, 1),
    )),
    labels: 2,
  ),
  caption: [Simulated against exact values, over every cell and estimator.],
)
#findings("variances.u_statistics", "variances.unbiased")

== The variance theorem
We evaluate each part of the paper's Theorem 4 as printed, from its own averages of $P$, $Q$ and $S$.
The cells vary $n$, the sizes and the taus, in a Gaussian model, a Student model, and a one-factor
model whose block is not constant.

#plot("variance_formulas")[
  Formula over simulated variance, for each cell, with 95% intervals. In "factor mended", only the
  first term of part (vi) is left as printed.
]
#findings(
  "variances.naive_variance", "variances.block_variance", "variances.row_variance",
  "variances.diag_variance", "variances.asymptotic_variances", "variances.large_block_limits",
)
Parts (v) and (vi) are the subject of @errata.

== Asymptotic normality
#plot("normal_quantiles")[
  Errors divided by the asymptotic standard deviation. Left, unconditional. #setting("normality") The others are conditional.
  #setting("conditional_normality") At an edge we use the integrals of the part of the kernel that
  is left.
]
#findings("variances.normality", "conditional.normality", "conditional.variance", "conditional.independence")

== First open problem: which estimator wins where
#let map = rows-of("tables/estimator_map")
#plot("best_estimator_map")[
  The estimator other than block with the least exact variance, for Gaussian data and
  $n$ = #map.first().n. Blank settings give no correlation matrix.
]
Row averages pairs that share a column, and diag pairs that share none. By @variance, row wins exactly
where the taus of the first kind have the smaller covariance.
#findings(
  "variances.averaging_improves", "variances.block_is_best", "variances.diag_mostly_wins",
  "variances.diag_is_preferable",
)

== Second open problem: a model that is not elliptical
Any model that is exchangeable within each group has the block structure. A nested Gumbel copula
@mcneil is one: it has dependence in the upper tail only, and its outer parameter $theta$ sets
$tau_12 = 1 - 1 \/ theta$ in closed form.

#let gumbel = rows-of("checks/nested_gumbel")
#let last = where(gumbel, block_size: gumbel.last().block_size).sorted(key: row => float(row.mse))
#plot("mse_nested_gumbel")[MSE under a nested Gumbel copula. The lines take $P$, $Q$ and $S$ from Monte Carlo. #setting("nested_gumbel")]
At block size #last.first().block_size the MSEs, as multiples of the least, are
#listed(last.map(row => row.estimator + " " + fixed(float(row.mse) / float(last.first().mse), 2))).
The largest $|z|$ against @variance is
#fixed(where(agreement, experiment: "nested_gumbel").first().largest_variance_z, 1).
