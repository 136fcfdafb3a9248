# The settings that a verdict on the paper needs. The study runs with those of config.yaml. Where they
# depart from these, the claims that rest on them are not tested, and the captions say so.
#
# `fixed` has the value of each setting, or a list of the values that it may take. `free` names those
# that the paper's text leaves open, or varies over a grid that we have not seen.

experiments.sample_size: &sample_size
  of: the paper's Figure 2
  fixed: {model: gaussian, block_size: 32, tau11: 0.5, tau22: 0.5, tau12: 0.3}
  free: [n]
timings.sample_size:
  <<: *sample_size
  of: the paper's Figure 3
experiments.block_size:
  of: the paper's Figure 4
  fixed: {model: gaussian, n: 4, tau11: 0.5, tau22: 0.5, tau12: 0.3}
  free: [block_size]
experiments.taus:
  of: the paper's Figures 5 and 14
  fixed: {model: gaussian, n: 16, block_size: 4}
  free: [tau11, tau22, tau12]
experiments.generators:
  of: the paper's Figure 6
  fixed:
    model: elliptical
    block_size: 4 # that of the experiment before it
    generator:
      - x/(1+x^3)
      - 1/(1+x^2)
      - exp(-x)*abs(cos(x))
      - exp(-x/2)+exp(-x)*abs(cos(x))
      - exp(-x)+exp(-x/3)*cos(x)^2
  free: [n, tau11, tau22, tau12, radius]
experiments.conditional_sample_size:
  of: the paper's Figures 7 and 10
  fixed:
    <<: &linear
      model: conditional_gaussian
      at: &tenths [[0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1]]
      bandwidth: 0.5
      tau11: 0.3
      tau22: 0.3
      tau12: 0.1*z
    block_size: 4
  free: [n]
timings.conditional_sample_size:
  of: the paper's Figure 8
  fixed: {<<: *linear, block_size: 4, at: [[0.5]]} # the paper takes one point, and does not say which
  free: [n]
experiments.bandwidth: &bandwidth
  of: the paper's Figure 9
  fixed:
    model: conditional_gaussian
    at: *tenths
    n: 200
    block_size: 8
    tau11: 0.3
    tau22: 0.3
    tau12: 0.1*(cos(0.5*pi*omega*z)+1)
    omega: [1, 2, 3, 4]
  free: [bandwidth]
experiments.bandwidth_precise: *bandwidth
experiments.conditional_block_size:
  of: the paper's Figure 11
  fixed: {<<: *linear, n: 20}
  free: [block_size]
timings.conditional_block_size:
  of: the paper's Figure 12
  fixed: {<<: *linear, n: 150}
  free: [block_size]
experiments.crossed_sizes:
  of: the paper's Figure 13
  fixed: {model: gaussian}
  free: [n, b1, b2, tau11, tau22, tau12]
experiments.conditional_student:
  of: the paper's Figure 7, under another distribution
  fixed: {<<: *linear, model: conditional_student, block_size: 4}
  free: [n, df]

# These apply only if the main market is the paper's list of stocks.
risk:
  of: the paper's section 5
  fixed:
    stocks: workflow/data/euronext240.csv
    estimation: [["2015-08-01", "2017-06-30"]]
    generator: [["2016-06-01", "2017-06-30"]]
    backtest: [["2017-07-01", "2022-01-14"]]
    heat_maps: [["2007-01-01", "2022-01-14"]]
    alphas: [[0.05, 0.1]]
    bandwidths: [[20, 40, 100, silverman]]
    portfolio_value: 100
  free: []

# The paper states its limit theorems without sizes. A smaller sample could fail our tolerances
# although the theorem is true, so their tests have fixed settings too.
experiments.normality:
  of: our test of Corollary 6
  fixed: {model: gaussian, n: 400, block_size: 4, tau11: 0.5, tau22: 0.5, tau12: 0.3}
  free: []
experiments.normality_uneven:
  of: our test of Corollary 6
  fixed:
    {model: clique, n: 400, b1: 3, b2: 4, tau11: 0.5, tau22: 0.2, tau12: 0.1, clique: 2, tau_clique: 0.8}
  free: []
experiments.large_blocks:
  of: our test of Corollary 7
  fixed: {model: gaussian, n: 128, block_size: 128, tau11: 0.5, tau22: 0.5, tau12: 0.3}
  free: []
experiments.degenerate:
  of: our test of Corollary 7
  fixed: {model: gaussian, n: [8, 16, 32], block_size: [8, 16, 32], tau11: 0.5, tau22: 0, tau12: 0}
  free: []
experiments.conditional_normality:
  of: our test of Theorem 8
  fixed: {<<: *linear, n: 1000, block_size: 3, bandwidth: 0.1, at: [[0, 0.3, 0.7]]}
  free: []
