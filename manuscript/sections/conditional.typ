#import "../claims.typ": *
#import "../experiments.typ": *
#import "../figures.typ": drawn
#import "../paper_items.typ": as-in

Suppose that each row comes with a covariate $Z$ of dimension $d$, with density $f$. To estimate tau given $Z = z$, row $i$ gets a weight $w_i$ in proportion to
$K((Z_i - z) \/ h)$, where $h$ is the bandwidth and $K$ is the product of $d$ Epanechnikov kernels. The weights sum to one. The conditional sample tau is the sum of
$w_i w_j s_a s_b$ over all $i != j$, divided by $1 - sum w_i^2$, and the five estimators average it as before. It is undefined if fewer than two
rows have a weight. We count such estimates and leave them out.

== The limit law
*Theorem 8* says that, if the density is smooth, $n h^d -> oo$, and $h$ falls fast enough for the bias to vanish, then each estimator $hat(tau)(z)$ satisfies

$ sqrt(n h^d) (hat(tau)(z) - tau_12 (z)) -> cal(N)(0, (V(z) integral K^2) / f(z)) $ <conditional-limit>

in distribution. Here $V(z)$ is the asymptotic variance that the same estimator has without a covariate, under the distribution of the columns given $Z = z$.
For random, the limit is normal only given the pairs, as before.

We first tested the theorem in the paper's own model, where $Z$ is uniform on $[0, 1]$, and given $Z = z$ the columns are Gaussian with mean $z$ and variance $1 + z^2$.
#said("conditional.variance") #said("conditional.normality") That model has $f = 1$ and $d = 1$, so it cannot test how the variance depends on either.
We therefore also gave each coordinate of $Z$ the density $1\/4 + 3 z \/ 2$. #said("conditional.density_and_dimension")
@errata returns to two remarks beside the theorem #marks("conditional.bounded_derivatives", "conditional.scale_factor").

== The simulations
We call a measure _integrated_ if it is averaged over #design("conditional_sample_size").at.len() values of $z$, and MISE stands for the integrated MSE.
The paper reports that the integrated variance falls as $1 \/ n$ (@integrated_variance_vs_sample_size). #said("conditional.inverse_to_n")
It finds the estimates less precise at the ends of the covariate's range (@conditional_variance_vs_sample_size). #said("conditional.edges")
It says that other distributions give similar results, and we tried Student's with #design("conditional_student").settings.df degrees of freedom.
#said("conditional.other_distributions")

As the groups grow (@conditional_variance_vs_block_size), block and diag should reach one limit. #said("conditional.one_limit")
The paper expects row to do "intuitively" worse than the other cheap estimators. #said("conditional.row_is_worst")
By Theorem 8, the example in which diag is not preferable carries over as well #marks("variances.diag_is_always_preferable").
@conditional_time_vs_sample_size and @conditional_time_vs_block_size show the computing times.

The paper argues that a smaller variance allows a smaller bandwidth (@mise_vs_bandwidth). Its replications are too few to judge that, so our verdicts rest on more (@mise_vs_bandwidth_precise). #said("conditional.smaller_bandwidth")
The best bandwidth should also fall if tau oscillates faster in $z$, if the groups are larger, or if the sample is.
#said("conditional.bandwidth_and_frequency") #said("conditional.bandwidth_and_block_size")
#said("conditional.bandwidth_and_sample_size") At large bandwidths the bias dominates, so the gain from averaging should fade. #said("conditional.gain_fades")

#let narrow = where(papers-rows("checks/bandwidth_precise"), scope: "point")
#let worst = narrow.sorted(key: row => int(row.undefined)).last()
#drawn("mise_vs_bandwidth_precise")[
  MISE against the bandwidth, #as-in("Figure 9", "experiments.bandwidth_precise"). $tau_12$ oscillates in $z$ with frequency $omega$.
  #setting("bandwidth_precise")
  Narrow windows can be empty: at worst, #percent(int(worst.undefined) / int(worst.replications), digits: 0) of the estimates are undefined.
]
