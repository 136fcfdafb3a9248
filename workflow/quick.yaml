# The same DAG with few replications, for CI and a first look. Most statistical verdicts come out
# as inconclusive.
outdir: results/quick
replication_cap: 100

timing_precision: 0.1
timings:
  sample_size: {grid: {n: [4, 16, 64, 256]}}
  conditional_block_size: {grid: {block_size: [2, 4, 8, 16]}}

evidence:
  coverage: {n: [100]}
  bent_blocks: {replications: 20}
  find_groups: {replications: 2}

calibration: {replications: 10}

theory:
  batches: 10
  map: {tau_step: 0.1}
random_groups: {count: 20}

comparisons:
  windows: {ratios: [0.5], simulated_markets: 3}
  known_quantile: {replications: 2}
  given_volatility: {assets: 20}
  draws: {count: 4, sizes: [30, 60]}
  most_assets: 30
  most_days: 800
