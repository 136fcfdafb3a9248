#import "../claims.typ": *

== Estimators
The sample tau of columns $a$ and $b$ is the mean of $s_a s_b$ over all pairs of observations, where
$s_a$ is the sign of the difference in column $a$. Take two groups of $b_1$ and $b_2$ columns, with
one tau $tau_12$ between them. An estimator of $tau_12$ is a set of pairs of columns, whose sample
taus it averages:

/ naive: one pair.
/ block: all $b_1 b_2$ pairs.
/ row: the first column of the smaller group, with each of $N$ columns of the other.
/ diag: the $j$-th columns of the two groups, for $j$ up to $N$.
/ random: $N$ pairs, drawn without replacement, and anew in each replication.

Unless we say otherwise $N = min(b_1, b_2)$, and the groups are exchangeable with taus $tau_11$ and
$tau_22$ within. Given a covariate $Z$, observation $i$ gets a weight $w_i$ in proportion to
$K((Z_i - z) \/ h)$, with the Epanechnikov kernel $K$. The conditional tau is the sum of
$w_i w_j s_a s_b$ over all $i != j$, divided by $1 - sum w_i^2$. With fewer than two weighted
observations it is undefined; we count such estimates and leave them out.

== Exact variances
An average of $N$ sample taus is a U-statistic, so its variance is

$ 2 / (n (n - 1)) (2 (n - 2) zeta_1 + zeta_2), quad zeta_1 = 4 thin overline(Q - S), quad zeta_2 = 4 thin overline(P - S). $ <variance>

The bars are means over all $N^2$ ordered pairs of its pairs. $P$, $Q$ and $S$ are the chances that
both pairs of columns are concordant, on two, three and four observations. For the random estimator
we average over the draw as well. In a Gaussian model these are orthant probabilities in four
dimensions, and Plackett's identity @plackett reduces each to one integral. In other models we
estimate them by Monte Carlo, with errors, in code that shares nothing with the estimators.

== Verdicts
Each claim is a function of the results, with its rule written beside it. Simulated quantities get
intervals that hold together, over all of a claim's comparisons, except with chance
#conventions.LEVEL (Bonferroni). A claim is _reproduced_ if the intervals lie inside what it asserts,
_refuted_ if one lies outside, and _inconclusive_ otherwise, as with too few replications. An
equality is reproduced only if an error of #percent(conventions.RESOLUTION, digits: 0) would have
shown. Where a figure has exact curves, they decide, provided that the simulation agrees with them
and resolves them to #percent(conventions.CURVE_RESOLUTION, digits: 0).

The paper often speaks loosely, and we give each loose word one meaning. _Close_ is within a factor
of #conventions.CLOSE, or of #conventions.CLOSE_TIME for times. _Inversely proportional_ is a log-log
slope within #conventions.SLOPE of $-1$. A limit theorem may be off at our finite $n$ by
#percent(conventions.LIMIT_VARIANCE, digits: 0) in a variance and by #conventions.LIMIT_PROBABILITY
in a probability. A reader who draws these lines elsewhere has the numbers beside each verdict.
