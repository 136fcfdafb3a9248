#import "../experiments.typ": *
#import "../figures.typ": drawn

#drawn("mse_vs_crossed_sizes")[
  MSE with $n$, $b_1$ and $b_2$ crossed, as in the paper's Figure 13. Row, diag and random take $min(b_1, b_2)$ pairs. #setting("crossed_sizes")
]
#drawn("mse_vs_intergroup_tau_all")[MSE divided by block's, for every pair of taus within, after the paper's Figure 14. #setting("taus")]
#drawn("mse_by_generator")[MSE under each generator, as in the paper's Figure 6, with 95% intervals. A generator that is not integrable is used only up to a radius. #setting("generators")]
#drawn("mse_nested_gumbel")[MSE under a nested Gumbel copula. The lines take $P$, $Q$ and $S$ from Monte Carlo. #setting("nested_gumbel")]
#drawn("best_estimator_map")[
  The cheap estimator with the least exact variance, for Gaussian data and
  $n$ = #rows-of("tables/estimator_map").first().n. Blank settings give no correlation matrix.
]
#drawn("normal_quantiles")[
  Errors divided by the asymptotic standard deviation. Left, unconditional. #setting("normality") The others are conditional.
  #setting("conditional_normality") At an edge we use the integrals of the part of the kernel that is left.
]
#drawn("integrated_variance_vs_sample_size")[Integrated variance against the sample size, as in the paper's Figure 7. #setting("conditional_sample_size")]
#drawn("conditional_variance_vs_sample_size")[The same at three values of $z$, after the paper's Figure 10.]
#drawn("conditional_variance_vs_block_size")[Variance against the block size at three values of $z$, after the paper's Figure 11. #setting("conditional_block_size")]
#drawn("conditional_time_vs_sample_size")[Conditional time at one point, as in the paper's Figure 8, with our own double sum and with our library. #timed("conditional_sample_size")]
#drawn("conditional_time_vs_block_size")[Conditional time on the whole grid, as in the paper's Figure 12. #timed("conditional_block_size")]
#drawn("time_vs_block_size")[Time of our library against the block size: for the tau between the groups, and for the whole matrix. Naive is the whole matrix in both. #timed("block_size")]
#drawn("tau_given_volatility")[
  The tau between the largest groups of the main market, given its volatility in the month before, with
  pointwise 95% bands. The bandwidth is a third of the range shown.
]

// Experiments that were added to the config.
#for path in facts("index").filter(path => path.starts-with("figures/experiment_")) {
  let name = path.slice("figures/experiment_".len(), -".pdf".len())
  [#ref(label("experiment_" + name)) shows an experiment that was added to the config.]
  drawn("experiment_" + name)[The experiment #raw(name), model #raw(design(name).model). #setting(name)]
  for entry in design(name).left_out [- #in-words(entry.cell): #entry.reason]
}
