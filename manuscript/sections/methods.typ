#import "../claims.typ": *

== The estimators
Take $n$ independent observations of continuous variables, as the rows of a table. For two rows, let $s_a$ be the sign of their difference in column $a$. The
sample tau $hat(tau)_(a b)$ is the mean of $s_a s_b$ over all pairs of rows. Two groups of $b_1 <= b_2$
columns have the tau $tau_12$ between them. Each estimator of $tau_12$ averages $hat(tau)_(a b)$ over a set
of pairs, with one column from each group:

/ naive: uses one pair.
/ block: uses all $b_1 b_2$ pairs.
/ row: pairs the first column of the first group with each of the first $N$ columns of the second.
/ diag: pairs the $j$-th columns of the two groups, for $j$ up to $N$.
/ random: draws $N$ pairs without replacement. The indicator $W$ is 1 for a pair that is drawn, and 0 otherwise.

We call row, diag and random the _cheap_ estimators. Unless we say otherwise, $N = b_1$, and the groups are Gaussian and exchangeable, with the taus $tau_11$ and
$tau_22$ within them. If both groups have the same size, we call it the _block size_. MSE stands for the mean squared error.

== Exact variances
An average of sample taus over a fixed set of pairs is a U-statistic. Consider two pairs of columns. Let $P$ be the probability that both are
concordant on the same two rows. Let $Q$ be that probability when the two pairs are evaluated on rows $(1, 2)$ and $(1, 3)$, and $S$ on rows $(1, 2)$ and $(3, 4)$.
The variance is

$ 8 / (n (n - 1)) (2 (n - 2) overline(Q - S) + overline(P - S)) + D. $ <variance>

The bars are means over all ordered choices of two of the estimator's pairs, which may be the same pair. For a fixed set of pairs, $D = 0$. For random, the bars also average over the draw, and
$D = sigma^2 (b_1 b_2 - N) \/ (N (b_1 b_2 - 1))$, where $sigma^2$ is the variance of the true taus over the block. It is zero for a constant block.

In a Gaussian model, Plackett's identity @plackett reduces each probability to one integral. In other models we
estimate the probabilities by Monte Carlo, in code that shares nothing with the estimators. We call either value _exact_, to tell it from the variance of simulated estimates.
#let agreement = rows-of("tables/agreement")
The two check each other: in #whole(numbers(agreement, "comparisons").sum()) comparisons, no simulated variance is more than
#fixed(calc.max(..numbers(agreement, "largest_variance_z")), 1) standard errors from @variance.

== Verdicts
Each claim keeps the conditions that the paper puts on it, and any _hedge_, such as "mostly". It covers some cases, such as the
cells of a simulation, and the same rules apply to all of the paper's claims. Our own questions on other markets have the rules of @carry-over.

- A claim without a hedge is _reproduced_ if every case holds, and _refuted_ if one fails. A hedged claim is decided by the majority of its cases.
- A simulated case holds or fails only if its whole confidence interval does, and is otherwise open. The intervals of one claim
  have a joint level of #percent(1 - conventions.LEVEL). A claim that its open cases leave undecided is _inconclusive_.
- A claim that describes a figure is never refuted, since our grid need not be the paper's. If it
  fails on our grid, it is inconclusive.
- A refutation is classed as an _error_, a _misprint_ or a matter of _wording_, and a mistake that is repeated in several places counts once.
- A statement that no result of ours could contradict is listed in @all-claims, but not counted.

We give each loose word one meaning. _Close_ and _similar_ mean within a factor of #conventions.CLOSE, and _much faster_ means
by a factor of #conventions.CLOSE_TIME. Quantiles and VaRs are the same if they are within 10%. A formula is confirmed only if an error of
#percent(conventions.RESOLUTION, digits: 0) would have been detected. At our finite sizes, a limit may be off by
#percent(conventions.LIMIT_VARIANCE, digits: 0) in a variance and by #conventions.LIMIT_PROBABILITY in a
probability. Exact values decide a case only where the simulation agrees with them. In the text, a mark such as
#marks("variances.unbiased") gives a claim's number and verdict.

#let simulated = claims.filter(claim => claim.power != none)
#let weak = simulated.filter(claim => claim.power < 0.9)
A rule is useless if it cannot pass. For the #simulated.len() claims that rest on a simulation, we therefore bound the rule's _power_: the probability that it
reproduces a true claim, given this run's standard errors. For a claim that names a value, we take that value as true. For one that names only a direction, we take
an effect of the observed size. For a refuted claim, we take the check of its correction.
#if weak == () [Every rule has a power of at least #at-least(calc.min(..column(simulated, "power"))).] else [
  The power is at least 90%, except for #weak.map(numbered).join(" ").
]

== Where we depart from the paper
The paper's text gives most settings of its figures. The grids are ours, and so are the sizes and taus in the
comparison of elliptical distributions. Returns have ties, so on returns we use tau-b, which leaves tied pairs out of the
denominator. We use the formulas of @errata where they differ from the printed ones.

The paper does not say what it does with a correlation matrix that is not positive definite. We invert such a matrix without
repairing it, and use the absolute value of a negative squared distance.

The authors' R packages differ from their text in two ways. Where two groups differ in size, the `row` of ElliptCopulas takes the first column of
the _larger_ one, and the paper's tables may have been made so. For groups of one size, it equals our row. The Gaussian kernel of CondCopulas is
$exp(-u^2)$ and ours is $exp(-u^2 \/ 2)$, but no result here uses that kernel.
