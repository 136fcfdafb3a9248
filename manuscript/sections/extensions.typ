#import "/report/layout.typ": *
#import "../claims.typ": *
#import "../experiments.typ": *

== The first open problem: row or diagonal?
The paper asks which cheap estimator has the least variance, and for which copulas. For exchangeable
groups there is an answer that needs no integral.

#block(inset: (x: 1em))[
  *Proposition.* Let $N <= b_1 <= b_2$. Suppose that the second group can be extended to any size, with a joint law that stays the
  same when the columns of either group are permuted. Then for every copula and every $n$, diag has at most the variance of row.
  If the first group can be so extended too, no choice of $N$ pairs has less variance than diag.
]

_Proof._ By exchangeability, the covariance of two sample taus depends only on the columns that they
share. Call it $c_2$ if they share both, $c_r$ if only the first, $c_c$ if only the second, and $c_0$ if
none. Row has the variance $(c_2 + (N - 1) c_r) \/ N$, and diag $(c_2 + (N - 1) c_0) \/ N$. Let $R_a$ be the mean of
$hat(tau)_(a b)$ over $m$ columns $b$ of the second group. For two columns $a$ and $a'$ of the first,

$ 0 <= 1/2 "Var"(R_a - R_(a')) = (c_2 - c_c) / m + (m - 1) / m (c_r - c_0). $ <row-effect>

Let $m$ grow, and $c_r >= c_0$ follows. If the first group can grow too, then likewise $c_c >= c_0$. Any two
different pairs then have a covariance of at least $c_0$, which is all that diag has. #h(1fr) $square$

#let effects = rows-of("tables/row_effect")
#let gaussian = where(effects, copula: "Gaussian")
#let negative(rows) = rows.filter(row => calc.min(float(row.finite), float(row.limit)) < -1e-9)
#let sampled = effects.filter(row => row.copula != "Gaussian")
#let least-z = calc.min(..sampled.map(row => float(row.limit) / float(row.limit_se)))
The paper's limits let the groups grow, so they are covered where the groups are exchangeable. We checked the sign of $c_r - c_0$, at
$n$ = #facts("provenance").config.theory.map.n and in the limit. It is negative in
#negative(where(gaussian, can_grow: "True")).len() of the #where(gaussian, can_grow: "True").len() Gaussian settings in which the second group can grow, and in
#negative(where(gaussian, can_grow: "False")).len() of the #where(gaussian, can_grow: "False").len() in which it cannot, so the condition is needed. In
#sampled.len() Student and nested Gumbel copulas its least value, in standard errors, is #fixed(least-z, 1).
#said("variances.diag_is_preferable") @best_estimator_map shows where row wins. For groups that are
not exchangeable the problem stays open.

== The paper's own assumption
#let uneven = where(rows-of("tables/uneven_groups"), scope: "finite")
The paper lets the taus within a group be anything, but simulates exchangeable groups alone. Its theorem
covers the general case, and we evaluate it exactly. Suppose that some columns of the second group form a
_clique_, with a higher tau among themselves. They then carry much the same information, and block counts
it many times (@uneven_groups) #marks("variances.block_is_best").

#plot("uneven_groups")[
  Variance over block's, without naive. Left, a clique among the last columns of the second group, which row and diag mostly miss.
  #setting("uneven_groups") Right, exact values for #where(uneven, family: "random").len() models with random loadings on two factors.
]

#if "block" in uneven.first() {
  let gain(row) = 1 - float(row.at("best weights")) / float(row.block)
  let median(values) = values.sorted().at(calc.quo(values.len(), 2))
  let random = where(uneven, family: "random")
  let beaten = random.filter(row => ("row", "diag", "random").any(name => float(row.at(name, default: "inf")) < float(row.block)))
  [
    If the covariance $C$ of the pairs' sample taus were known, the best weights would be in proportion to $C^(-1) bold(1)$.
    With a clique they would lower block's variance by up to #percent(calc.max(..where(uneven, family: "clique").map(gain)), digits: 0),
    and in the random models by #percent(median(random.map(gain)), digits: 0) in the median. A cheap estimator beats block in
    #beaten.len() of those #random.len() models. So it takes a marked structure to unseat block, and the gain from weights is an upper
    bound, since $C$ would have to be estimated.
  ]
}

== The second open problem: a model that is not elliptical
#let gumbel = rows-of("checks/nested_gumbel")
#let last = where(gumbel, block_size: gumbel.last().block_size).sorted(key: row => float(row.mse))
Any model whose groups are exchangeable has the block structure. A nested Gumbel copula
@mcneil is one. It has dependence in the upper tail only, and its outer parameter $theta$ gives
$tau_12 = 1 - 1 \/ theta$. With groups of #last.first().block_size, the errors as multiples of the least are
#listed(last.map(row => fixed(float(row.mse) / float(last.first().mse), 2) + " for " + row.estimator)) (@mse_nested_gumbel).

== The block average in linear time
#let times = rows-of("timings/block_size")
#let times = where(times, block_size: times.last().block_size)
#let seconds(code, name) = numbers(where(times, code: code, estimator: name), "seconds").at(0, default: none)
For one pair of observations, sum the signs within each group. The sum of $s_a s_b$ over the block is the
product of those two sums, so the block average takes time in proportion to $n^2 p$, with no term in $p^2$. It pays where the groups are large and $n$ is moderate.
#let (naive, alone, matrix) = (seconds("blocktau", "naive"), seconds("blocktau", "block"), seconds("blocktau, whole matrix", "block"))
#if none not in (naive, alone, matrix) [
  With groups of #whole(times.first().block_size) it takes #percent(alone / naive, digits: 0) of the time of the naive matrix
  (@time_vs_block_size). The whole averaged matrix still needs the taus within the groups, and takes #percent(matrix / naive, digits: 0).
]
The paper says that block saves no time, which is true of its code; this is an improvement, and no correction.

== Blocks that are only nearly constant <shrinkage>
#let bent = rows-of("tables/bent_blocks")
#let against-better = where(bent, estimator: "shrunk").map(row => {
  let rivals = where(bent, n: row.n, spread: row.spread).filter(r => r.estimator in ("naive", "block"))
  float(row.mse) / calc.min(..numbers(rivals, "mse"))
})
No real block is constant. If its taus differ, averaging trades variance for bias, and more data favour naive.
The paper suggests shrinkage in one line. Our shrunk estimator pulls each block toward its mean, by the share of the
block's spread that sampling noise explains. From constant blocks to badly bent ones, its error is
#span(against-better, value => fixed(value, 2)) times that of the better of naive and block (@bent_blocks).
@library tests our other additions: error bars, a test of the structure, and a way to find the groups.

#plot("bent_blocks")[
  MSE over the entries of a block, in a Gaussian model with one factor. It is exact, except for the shrunk
  estimator's, which has a 95% band. The grey line marks where naive overtakes block.
]
