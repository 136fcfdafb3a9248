#import "../claims.typ": *
#import "../experiments.typ": *

== The theory
The paper begins with the correlation matrices that have its structure, with $rho_1$ and $rho_2$ within two groups and $rho_3$
between. We compared each statement with the eigenvalues. They concern the count of parameters
#marks("structure.parameter_count"), how negative a correlation can be
#marks("structure.exchangeable_bound", "structure.near_minus_one", "structure.proposition_2"), and when
a matrix exists
#marks("structure.proposition_1", "structure.proposition_1_bounds", "structure.geometric_mean", "structure.large_block_boundary").

Its main result is Theorem 4, on the variances. We evaluate each part as printed, in Gaussian and
Student models and in one whose block is not constant (@variance_formulas). Parts (i) to (iv) are for naive,
block, row and diag #marks("variances.naive_variance", "variances.block_variance", "variances.row_variance", "variances.diag_variance").
Parts (v) and (vi) are for random pairs, and @errata returns to them
#marks("variances.variance_given_pairs", "variances.random_variance", "variances.random_first_term").

#plot("variance_formulas")[
  Each part of Theorem 4 over the simulated variance, with 95% intervals. In "factor mended", only the
  first term of part (vi) is left as printed.
]

The estimators should be unbiased, and normal in large samples. #said("variances.unbiased")
#said("variances.normality") #said("variances.asymptotic_variances") For large blocks the variances
should level off, at one limit for block, diag and random and at another for row.
#said("variances.large_block_limits") #said("variances.faster_when_degenerate")

== The simulations
In the figures, markers are simulated and lines exact, and the estimators share their samples.
@mse_vs_sample_size varies the sample size. #said("simulations.averaging_helps_at_every_n")
#said("simulations.diag_follows_block") #said("simulations.mse_inverse_to_n") The paper sees the law
$1 \/ n$ at small samples too, and we do not know how small its samples were.
#said("simulations.accurate_for_small_n")

#plot("mse_vs_sample_size")[MSE against the sample size, as in the paper's Figure 2. #setting("sample_size")]

Larger groups help, up to a point (@mse_vs_block_size). #said("simulations.gain_levels_off")
#said("simulations.diag_within_half") The paper's text puts random with row, well behind, though its
Corollary 7 puts random with block; its figure may end at smaller groups than ours.
#said("simulations.random_goes_with_row")

#plot("mse_vs_block_size")[MSE against the block size, as in the paper's Figure 4. #setting("block_size")]

The gain depends on the taus (@mse_vs_intergroup_tau). It is largest where the columns of a group are least
alike, and on our grid the cheap estimators do not keep the one order that the paper sees.
#said("simulations.one_order") With taus of 0.9 within, little
is left to average. #said("simulations.alike_at_high_taus") Other elliptical laws leave the picture as it
is (@mse_by_generator). #said("simulations.order_under_generators")

#plot("mse_vs_intergroup_tau")[
  MSE over block's against the tau between, after the paper's Figure 5. Each panel has its own scale, and a curve
  ends where the taus give no correlation matrix. #setting("taus")
]

== Tau given a covariate
Here $Z$ is uniform on $[0, 1]$, and given $Z = z$ the columns have mean $z$ and variance $1 + z^2$. A measure is _integrated_
by taking its mean over #design("conditional_sample_size").at.len() values of $z$, and the MISE is the integrated MSE. Theorem 8 gives the limit law.
#said("conditional.variance") #said("conditional.normality")

Averaging helps at every point (@conditional_variance_vs_block_size). #said("conditional.averaging_helps")
#said("conditional.one_limit") #said("conditional.inverse_to_n") #said("conditional.edges") The paper
says that other distributions give similar results, and we tried Student's with #design("conditional_student").settings.df degrees of freedom.
#said("conditional.other_distributions")

Less variance allows a narrower window (@mise_vs_bandwidth). #said("conditional.smaller_bandwidth")
#said("conditional.bandwidth_and_frequency") #said("conditional.bandwidth_and_block_size")
#said("conditional.bandwidth_and_sample_size") #said("conditional.gain_fades")

#let narrow = where(rows-of("checks/bandwidth_precise"), scope: "point")
#let worst = narrow.sorted(key: row => int(row.undefined)).last()
#plot("mise_vs_bandwidth")[
  MISE against the bandwidth, as in the paper's Figure 9, where $tau_12$ oscillates in $z$ with frequency $omega$.
  #setting("bandwidth") Below, more replications of #listed(design("bandwidth_precise").estimators) alone, on which the verdicts rest.
  Narrow windows can be empty: at worst, #percent(int(worst.undefined) / int(worst.replications), digits: 0) of the estimates are undefined.
]

== Computing time
The paper times `wdm`, a library that sorts each pair of columns afresh, and so do we (@time_vs_sample_size).
#said("timings.cheap_estimators") #said("timings.linear_in_n")

#plot("time_vs_sample_size")[
  Time against the sample size, as in the paper's Figure 3: with `wdm`, with compiled code of our own
  that also works pair by pair, and with our library. In the first two, naive fills the whole block, so it lies under block. #timed("sample_size")
]
