# The paper's own study: its 240 stocks, groups, dates and bandwidths. Needs the internet once.
outdir: results/euronext

dataset: euronext
markets:
  euronext:
    stocks: workflow/data/euronext240.csv # each stock's group and Yahoo symbol
    snapshots: resources/snapshots # a folder for each download, which nothing overwrites
    first_day: "2007-01-01"
    last_day: "2022-01-14"
    windows:
      estimation: ["2015-08-01", "2017-06-30"]
      generator: ["2016-06-01", "2017-06-30"]
      backtest: ["2017-07-01", "2022-01-14"]
      heat_maps: ["2007-01-01", "2022-01-14"] # the paper drew its groups from these same years

risk:
  estimators: [naive, block, row, diag]
  alphas: [0.05, 0.1]
  bandwidths: [20, 40, 100, silverman]
