#import "/shared/layout.typ": *
#import "/shared/results.typ": *
#import "../figures.typ": drawn

The paper takes the groups as known and the blocks as constant, and refers to other work for finding the one and testing the other. The library has a method for each, and for standard errors,
and this section measures how well they work. The target `calibration` puts the tests and intervals to harder data.

== Blocks that are only nearly constant <shrinkage>
#let bent = rows-of("tables/bent_blocks")
#let against-better = where(bent, estimator: "shrunk").map(row => {
  let rivals = where(bent, n: row.n, spread: row.spread).filter(r => r.estimator in ("naive", "block"))
  float(row.mse) / calc.min(..numbers(rivals, "mse"))
})
No real block is constant. If its taus differ, averaging trades variance for bias, and a larger sample favours naive.
The paper suggests linear shrinkage, but gives no estimator. Ours moves each sample tau $hat(tau)_(a b)$ towards the block's mean $overline(tau)$:

$ tilde(tau)_(a b) = (1 - lambda) hat(tau)_(a b) + lambda overline(tau), quad lambda = min(1, V_0 / V (1 + (3 c) / V)). $

Here $V = sum (hat(tau)_(a b) - overline(tau))^2$ is the block's observed spread. $V_0$ and $c$ are the mean and the standard deviation of the spread that
sampling noise alone would give, and are estimated from random halves of the sample. From constant blocks to very uneven ones, the shrunk estimator's error is
#span(against-better, value => fixed(value, 2)) times that of the better of naive and block (@bent_blocks).

#drawn("bent_blocks")[
  Mean squared error over the entries of a block, in a Gaussian model with one factor. It is exact, except for the shrunk
  estimator's, which has a 95% band. The grey line marks where naive overtakes block.
]

== Intervals
#let coverage = rows-of("tables/coverage")
The standard errors are the jackknife's. An estimator is a mean over pairs of observations, so subtracting the terms that involve
observation $i$ gives the estimate without it, and one more pass over the data gives all $n$ of these. Where these terms show that
the rows depend on each other, the errors are widened to allow for it. Over the
#coverage.len() cells of @interval_coverage, the 95% intervals cover
#span(numbers(coverage, "coverage"), percent).

#drawn("interval_coverage")[
  Coverage in #whole(coverage.first().replications) replications, with 95% Monte Carlo intervals.
  With ties, the data are rounded and the target is the tau-b of the rounded law.
]

== Testing the structure
#let tests = rows-of("tables/structure_test")
For each column and each other group, take the column's mean tau with that group less the block's
mean; and for each pair, its tau less the block's mean. The statistic is the largest of these in
standard errors, and a studentised bootstrap of the rows gives its null distribution.

#figure(
  ruled(
    ("Groups", "Tau within", "Tau between", "Replications", "Rejected at 5%", "And named the column"),
    tests.map(row => (
      if row.moved == "1" { "one column moved" } else { "right" }, row.within, row.between,
      row.replications, percent(row.rejected) + " ± " + percent(row.rejected_se), percent(row.named),
    )),
  ),
  caption: [Size and power at $n$ = #tests.first().n and $p$ = #tests.first().p, with standard errors.],
)

== Finding the groups
#let found = rows-of("tables/find_groups")
Ward's method offers partitions, and noise decides among them, as in Perreault, Duchesne and
Nešlehová @perreault. We measure the noise by the difference between two halves of the sample, and
divide a set of columns where the blocks between its parts are constant up to that noise.

#figure(
  ruled(
    ("Sizes", "Tau within", "Tau between", "Replications", "Right number", "Every label right"),
    found.map(row => (row.sizes, row.within, fixed(row.between, 2), row.replications, row.right_number, row.exact)),
  ),
  caption: [Recovery of groups from columns in a random order, at $n$ = #found.first().n, without being told their number.],
)

#for row in found.filter(row => 2 * int(row.exact) < int(row.replications)) [
  With a tau of #row.within within and #fixed(row.between, 2) between, every label is right in #row.exact of
  #row.replications samples. Our method cannot tell groups apart whose taus differ so little at this $n$, although another method may, and its labels should then not be trusted.
]
