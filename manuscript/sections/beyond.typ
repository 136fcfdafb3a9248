#import "/report/layout.typ": *
#import "/report/results.typ": *

The paper takes the groups as known and right, and gives no error bars. The library supplies both,
and this section is the evidence that they work.

== Intervals
#let coverage = rows-of("tables/coverage")
An estimator is a mean over pairs of observations, so the sums that hold observation $i$ give the
estimate without it. That is the jackknife, at the price of one more pass. Over the
#coverage.len() cells of @interval_coverage, the 95% intervals cover
#span(numbers(coverage, "coverage"), percent).

#plot("interval_coverage")[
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
  caption: [Recovery of shuffled groups at $n$ = #found.first().n, without being told their number.],
)

== When the assumption is bent
#let bent = rows-of("tables/bent_blocks")
If the taus of a block differ, averaging trades variance for bias, and more data favour naive.
#for n in column(bent, "n").dedup() {
  let crossing = where(bent, n: n).first().naive_wins_from
  if crossing == "" [At $n$ = #n the curves of block and naive do not cross on this grid. ] else [
    At $n$ = #n naive wins once the taus have a standard deviation of #fixed(crossing, 3). ]
}

#let against-better = where(bent, estimator: "shrunk").map(row => {
  let rivals = where(bent, n: row.n, spread: row.spread).filter(r => r.estimator in ("naive", "block"))
  float(row.mse) / calc.min(..numbers(rivals, "mse"))
})
One need not choose. The shrunk estimator pulls each block toward its mean, by the share of the
block's spread that sampling noise explains. From constant blocks to badly bent ones, its error is
#span(against-better, value => fixed(value, 2)) times that of the better of naive and block.

#plot("bent_blocks")[
  MSE over the entries of a block, in a one-factor Gaussian model. It is exact, except for the shrunk
  estimator's, which is simulated and has a 95% band. The grey line marks where naive overtakes block.
]
