#import "../experiments.typ": *
#import "../figures.typ": drawn
#import "../paper_items.typ": paper-figure

#paper-figure(13)
#paper-figure(14)
#paper-figure(6)
#drawn("mse_nested_gumbel")[MSE under a nested Gumbel copula. The lines take $P$, $Q$ and $S$ from Monte Carlo. #setting("nested_gumbel")]
#drawn("best_estimator_map")[
  The cheap estimator with the least exact variance, for Gaussian data and
  $n$ = #rows-of("tables/estimator_map").first().n. Blank settings give no correlation matrix.
]
#drawn("normal_quantiles")[
  Errors divided by the asymptotic standard deviation. Left, unconditional. #setting("normality") The others are conditional.
  #setting("conditional_normality") At an edge we use the integrals of the part of the kernel that is left.
]
#for number in (7, 10, 11, 9, 8, 12) { paper-figure(number) }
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
