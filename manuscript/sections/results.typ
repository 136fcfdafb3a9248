#import "../claims.typ": *
#import "../experiments.typ": *
#import "../figures.typ": drawn
#import "../paper_items.typ": paper-figure

== Which correlation matrices exist
The paper begins with the matrices that have the correlations $rho_1$ and $rho_2$ within two groups, and $rho_3$
between them. We compared each of its statements with the eigenvalues, on a grid. The statements concern the number of parameters
#marks("structure.parameter_count"), how negative a correlation can be
#marks("structure.exchangeable_bound", "structure.near_minus_one", "structure.proposition_2"), and when
such a matrix is positive definite
#marks("structure.proposition_1", "structure.proposition_1_bounds", "structure.geometric_mean", "structure.large_block_boundary").
@errata gives a counter-example and a correction for each claim that is refuted.

== The variances
The paper's main result, Theorem 4, gives each estimator's variance for any $n$. We evaluated each part as printed, in Gaussian and
Student models and in a model whose block is not constant, and compared it with simulation (@variance_formulas). Parts (i) to (iv) are for naive,
block, row and diag #marks("variances.naive_variance", "variances.block_variance", "variances.row_variance", "variances.diag_variance").
Parts (v) and (vi) are for random pairs
#marks("variances.variance_given_pairs", "variances.random_variance", "variances.random_first_term").

#drawn("variance_formulas")[
  Each part of Theorem 4 divided by the simulated variance, with 95% intervals. In "factor mended", only the
  first term of part (vi) is left as printed.
]

The paper claims that all five estimators are unbiased. #said("variances.unbiased")
Corollary 6 says that they are asymptotically normal. We tested this for the four estimators with fixed pairs, with exchangeable groups (@normal_quantiles) and with others.
#said("variances.normality") Random is normal given its pairs, but over their draw its limit is a mixture of normal laws, which can be far from normal #marks("variances.random_is_normal").
The corollary also gives the asymptotic variances. #said("variances.asymptotic_variances")

Corollary 7 gives the limit of each variance as both groups grow. #said("variances.large_block_limits")
If such a limit is zero, the variance should fall faster than $1 \/ n$. #said("variances.faster_when_degenerate")

The paper draws five further conclusions: that every averaging improves on one pair #marks("variances.beats_one_pair"), that
block, diag and random have similar limits #marks("variances.one_limit"), that part of a row or diagonal has the same limit as the whole
#marks("variances.part_of_the_pairs"), that block is best #marks("variances.block_is_best"), and that diag is preferable to row and random #marks("variances.diag_is_always_preferable"). These follow if the groups are
exchangeable and could be extended to any size. But it assumes only a constant block, so we tried them on groups that are not exchangeable. @errata gives
the examples, and @shuffling shows that shuffling the columns restores the first four.

== The simulations
#let gain(experiment) = span(
  numbers(where(papers-rows("summaries/contrasts/" + experiment), versus: "naive"), "log_mse_ratio").map(calc.exp),
  x => percent(x, digits: 0),
)
In the figures, markers are simulated and lines are exact. All estimators are applied to the same samples.

*Sample size.* In the paper's first experiment (@mse_vs_sample_size), the averagings have #gain("sample_size") of naive's MSE.
The paper reports that diag is close behind block. #said("simulations.diag_follows_block") It also reports that the MSE falls as $1 \/ n$.
#said("simulations.mse_inverse_to_n") It finds this law accurate for small samples too, but its text does not say how small they were.
#said("simulations.accurate_for_small_n")

#paper-figure(2)

*Block size.* The paper reports that the gain levels off as the groups grow (@mse_vs_block_size, and @mse_vs_crossed_sizes for unequal groups). #said("simulations.gain_levels_off")
It finds that diag stays within 1.5 times of block, and comes nearer for large groups. #said("simulations.diag_within_half") #said("simulations.diag_nears_block")
It puts row well behind. #said("simulations.row_lags_behind") It puts random there too, although Corollary 7 gives random the limit of block, so
the paper's figure may end at smaller groups than ours. #said("simulations.random_goes_with_row")

#paper-figure(4)

*The taus.* The gain is largest where the columns of a group are least alike (@mse_vs_intergroup_tau, and in full @mse_vs_intergroup_tau_all).
The paper sees one order of the estimators at all values of the taus. #said("simulations.one_order")
It also reports that they perform alike when the taus within the groups are 0.9. #said("simulations.alike_at_high_taus")

#paper-figure(5)

*The copula.* Under the paper's other elliptical distributions (@mse_by_generator), the averagings have #gain("generators") of naive's MSE.
We had to truncate those whose density generator is not integrable #marks("simulations.generators_exist").

== Computing time
The paper times `wdm`, a library that sorts each pair of columns afresh, and so do we (@time_vs_sample_size).
It claims that row and diag are much faster than block. #said("timings.cheap_estimators")
It also reports that the time comes to grow almost linearly in $n$. #said("timings.linear_in_n")

#paper-figure(3)

#let times = rows-of("timings/block_size")
#let times = where(times, block_size: times.last().block_size)
#let seconds(code, name) = numbers(where(times, code: code, estimator: name), "seconds").at(0, default: none)
The paper says that block saves no time over naive, which is true of code that works pair by pair. But block needs no list of pairs.
For two rows, the sum of $s_a s_b$ over the block is the product of the two groups' sums of signs. The block average thus takes a time in proportion to $n^2 p$, with no term in $p^2$.
#let (naive, alone, matrix) = (seconds("blocktau", "naive"), seconds("blocktau", "block"), seconds("blocktau, whole matrix", "block"))
#if none not in (naive, alone, matrix) [
  With groups of #whole(times.first().block_size) it takes #percent(alone / naive, digits: 0) of the time of the naive matrix. The whole averaged matrix still needs the taus within the groups, and takes #percent(matrix / naive, digits: 0).
]
@time_vs_block_size shows the times for other sizes.
