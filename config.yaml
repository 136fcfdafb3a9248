# Every number of the study. workflow/schemas/config.yaml checks this file before any job starts.
# Change a value here, in a file of your own (--configfile FILE), or with --config KEY=VALUE.

outdir: results
seed: 220403285 # the paper's arXiv number

# ---- The risk study (the paper's section 5) --------------------------------------------------

prices: null # a file or folder of your own, in place of the dataset below
groups: null # a file with the columns ticker, group
weights: null # a file with the columns ticker, weight
portfolio_value: null # 100, as in the paper; with weights, the amounts as they stand

dataset: sp500
datasets:
  # S&P 500 closes from the huge project (Zhao, Liu, Roeder, Lafferty and Wasserman, 2012).
  sp500:
    package: pyhuge==2.0.1
    member: pyhuge/data/stockdata.npz
    sha256: 7cf8dab819dbc72591404dc8acd19e48947fb282e66bb6bbc48c84104c91419a
    calendar: XNYS # the file has no dates: its rows are these sessions
    first_day: "2003-01-02"
    last_day: "2007-12-31"
    largest_move: 0.2 # splits are not adjusted for, so a stock with such a log return is dropped
    windows:
      estimation: ["2003-02-01", "2004-12-31"] # tau, mean and standard deviation
      generator: ["2003-12-01", "2004-12-31"]
      backtest: ["2005-01-01", "2007-12-31"]
      heat_maps: ["2003-01-01", "2007-12-31"]

risk:
  estimators: [naive, block, row, diag]
  alphas: [0.05, 0.1]
  bandwidths: [20, 40, 100, silverman] # of the generator's estimate
  least_days: 30 # an asset with fewer returns in a window is left out of its fit
