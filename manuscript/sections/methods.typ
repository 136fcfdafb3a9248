#import "../claims.typ": *

== The estimators
Take $n$ observations. For two of them, let $s_a$ be the sign of their difference in column $a$. The
sample tau $hat(tau)_(a b)$ is the mean of $s_a s_b$ over all pairs of observations. Two groups of $b_1$ and
$b_2$ columns have one tau $tau_12$ between them, and each estimator of it averages $hat(tau)_(a b)$ over a set
of pairs of columns:

/ naive: one pair.
/ block: all $b_1 b_2$ pairs.
/ row: the first column of the smaller group, with each of $N$ columns of the other.
/ diag: the $j$-th columns of the two groups, for $j$ up to $N$.
/ random: $N$ pairs, drawn without replacement. $W$ is 1 for a pair that is drawn, and 0 otherwise.

We call row, diag and random the _cheap_ estimators. Unless we say otherwise $N = min(b_1, b_2)$, and the groups are Gaussian and exchangeable, with taus $tau_11$ and
$tau_22$ within. If both have one size, it is the _block size_. The MSE is the mean squared error.

Given a covariate $Z$ with density $f$, observation $i$ gets a weight $w_i$ in proportion to
$K((Z_i - z) \/ h)$, for the Epanechnikov kernel $K$ and a bandwidth $h$. The weights sum to one. The conditional tau at $z$ is the sum of
$w_i w_j s_a s_b$ over all $i != j$, divided by $1 - sum w_i^2$. With fewer than two weighted
observations it is undefined; we count such estimates and leave them out.

== Exact variances
An average of sample taus is a U-statistic, so its variance is

$ 8 / (n (n - 1)) (2 (n - 2) overline(Q - S) + overline(P - S)). $ <variance>

Two pairs of columns are each concordant or not on a pair of observations. $P$ is the chance that both
are, on the same two observations; $Q$ on pairs that share one observation; and $S$ on four different ones. The
bars are means over all ordered pairs of the estimator's pairs, and for random over the draw too. In a
Gaussian model Plackett's identity @plackett reduces each chance to one integral. In other models we
estimate them by Monte Carlo, in code that shares nothing with the estimators.
#let agreement = rows-of("tables/agreement")
We test ourselves first: over #whole(numbers(agreement, "comparisons").sum()) comparisons, no simulated variance is more than
#fixed(calc.max(..numbers(agreement, "largest_variance_z")), 1) standard errors from @variance.

== Verdicts
A claim keeps the conditions and the hedges that the paper gave it. It covers some cases, such as the
cells of a simulation, and one rule serves all:

- A claim without a hedge is judged on its worst case, and a hedged one on its typical case.
- A simulated case holds or fails only if its interval does. A claim's intervals hold together except
  with chance #conventions.LEVEL. Otherwise the case is open, and the claim may be _inconclusive_.
- A claim that describes a figure is never refuted, since our grid need not be the paper's. Where it
  fails on ours, it is inconclusive.
- One cause is one finding. A refutation is an _error_, a _misprint_ or a matter of _wording_.
- A statement that no result of ours could contradict is not counted. @all-claims lists those too.

Each loose word gets one meaning. _Close_ is within a factor of #conventions.CLOSE, and _much faster_ is
by a factor of #conventions.CLOSE_TIME. A formula is confirmed only if an error of
#percent(conventions.RESOLUTION, digits: 0) would have shown. A limit may be off at our finite sizes by
#percent(conventions.LIMIT_VARIANCE, digits: 0) in a variance and by #conventions.LIMIT_PROBABILITY in a
probability. Exact curves decide only where the simulation agrees with them. In the text, a mark such as
#marks("variances.unbiased") gives a claim's number and verdict.

== Where we depart from the paper
The paper's text gives most settings of its figures. The grids are ours, and so are the sizes and taus of its
comparison of elliptical laws. Simulations use its tau. Returns have ties, so there we use tau-b, which leaves tied pairs out of the
denominator. We use the formulas of @errata where they differ from the printed ones.

The paper does not say what it does with a correlation matrix that is not positive definite. Our copies of its tables invert it as it comes,
with no _repair_, and take a negative squared distance in size. That choice touches naive most, and may be part of its excess.

The authors' R packages differ from their text in two ways. The `row` of ElliptCopulas takes the first column of
the _larger_ group, and the paper's tables may have been made so. The Gaussian kernel of CondCopulas is
$exp(-u^2)$ and ours $exp(-u^2 \/ 2)$, which matters only to someone who compares bandwidths with that kernel.
