#import "../claims.typ": *
#import "../experiments.typ": *

Markers are simulated values, and bands their 95% Monte Carlo intervals. In the unconditional
figures the lines are the exact variances of @variance. The estimators of a cell share their samples.
Each figure is followed by what it says of the paper's claims.

== Sample size and block size
#plot("mse_vs_sample_size")[MSE against the sample size (the paper's Figure 2). Gaussian. #setting("sample_size")]
#findings(
  "simulations.mse_inverse_to_n", "simulations.accurate_for_small_n",
  "simulations.averaging_helps_at_every_n", "simulations.diag_follows_block",
)

#plot("mse_vs_block_size")[MSE against the block size (its Figure 4). Gaussian. #setting("block_size")]
#findings("simulations.gain_levels_off", "simulations.random_goes_with_row", "simulations.diag_within_half")

#plot("mse_vs_crossed_sizes")[MSE with $n$, $b_1$ and $b_2$ crossed (its Figure 13). Gaussian. #setting("crossed_sizes")]
Row, diag and random take $min(b_1, b_2)$ pairs, however large the other group is.
#findings("simulations.unequal_groups")

== The taus and the copula
#plot("mse_vs_intergroup_tau")[
  MSE against the tau between (its Figure 5). A curve ends where the taus give no correlation matrix.
  Gaussian. #setting("taus") @mse_vs_intergroup_tau_all has every panel.
]
#findings("simulations.one_order", "simulations.alike_at_high_taus")

#plot("mse_by_generator")[MSE under each density generator (its Figure 6), with 95% intervals. #setting("generators")]
#let refused = design("generators").left_out
#for reason in column(refused, "reason").dedup() [
  We leave out #listed(where(refused, reason: reason).map(entry => entry.cell.generator)) as printed,
  which the sampler refuses: "#reason"
]
#findings("simulations.generators_exist", "simulations.order_under_generators")

== Conditional tau
Here $Z$ is uniform on $[0, 1]$, and given $Z = z$ the columns are Gaussian with mean $z$ and variance
$1 + z^2$. An integrated measure is the mean over the
#design("conditional_sample_size").at.len() points of the grid of $z$.

#plot("integrated_variance_vs_sample_size")[Integrated variance against the sample size (its Figure 7). #setting("conditional_sample_size")]
#findings("conditional.inverse_to_n", "conditional.equal_biases")

#plot("conditional_variance_vs_sample_size")[The same at each $z$ (its Figure 10).]
#findings("conditional.edges")

#plot("conditional_variance_vs_block_size")[Variance at each $z$ against the block size (its Figure 11). #setting("conditional_block_size")]
#findings("conditional.averaging_helps", "conditional.one_limit")

#let narrow = where(rows-of("checks/bandwidth_precise"), scope: "point", estimator: "block")
#let worst = narrow.sorted(key: row => int(row.undefined)).last()
#plot("mise_vs_bandwidth")[
  MISE against the bandwidth (its Figure 9). Above, the paper's count. #setting("bandwidth") Below, the same with more
  replications, on which the verdicts rest. The bandwidths share their samples.
]
Narrow windows can be empty. At worst, with $h$ = #worst.bandwidth and $z$ = #worst.z,
#percent(int(worst.undefined) / int(worst.replications)) of the estimates are undefined.
#findings("conditional.smaller_bandwidth", "conditional.bandwidth_and_frequency", "conditional.gain_fades")
