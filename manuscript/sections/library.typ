#import "/report/layout.typ": *
#import "/report/results.typ": *

The paper takes the groups as known and right, and gives no error bars. The library supplies both,
and this appendix is the evidence that they work.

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

#for row in found.filter(row => 2 * int(row.exact) < int(row.replications)) [
  With a tau of #row.within within and #fixed(row.between, 2) between, every label is right in #row.exact of
  #row.replications samples. Groups whose taus differ so little cannot be told apart at this $n$, and the labels found should not be trusted.
]
