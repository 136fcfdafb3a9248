// The paper's figures and tables with their captions, by the paper's own numbers.
#import "/shared/layout.typ": ruled
#import "experiments.typ": *
#import "figures.typ": drawn, made-by
#import "markets.typ": main, on-papers-stocks, run

// Whether the settings at this key of the config are those of the paper's item.
#let as-in(item, key) = {
  let found = run.departures.at(key, default: none)
  if found == none [as in the paper's #item] else [*not with the settings of the paper's #item,* since #found.how]
}
#let as-in-risk(item) = if on-papers-stocks { as-in(item, "risk") } else [after the paper's #item, which is of other stocks]

#let dates(name) = {
  let window = (main.facts)("windows").at(name)
  [#window.first to #window.last]
}
#let over-block = [The right panel is ours: it divides each curve by block's.]

#let paper-figure(number) = {
  let item = "Figure " + str(number)
  let simulated(name) = [#as-in(item, "experiments." + name). #setting(name)]
  let measured(name) = [#as-in(item, "timings." + name). #timed(name)]
  let by-taus(which) = [
    MSE against the tau between the groups, for #which taus within them, #as-in(item, "experiments.taus").
    A curve ends where the taus give no correlation matrix.
    With #in-words(design("taus").settings)\; #whole(design("taus").replications) replications.
  ]
  (
    "1": () => drawn("heat_maps")[
      Sample Kendall's taus of the #counted((main.facts)("groups").groups.len(), "asset") of #main.name, #dates("heat_maps"), #as-in-risk(item).
      Averaging assumes one colour in each rectangle between two groups.
    ],
    "2": () => drawn("mse_vs_sample_size")[MSE against the sample size, #simulated("sample_size") #over-block],
    "3": () => drawn("time_vs_sample_size")[
      Time against the sample size, #measured("sample_size")
      The paper times the library `wdm`. "Pair by pair" is compiled code of our own that works in the same way, and "blocktau" is our library.
      Pair by pair, naive fills the whole block, so block hides it.
    ],
    "4": () => drawn("mse_vs_block_size")[MSE against the block size, #simulated("block_size") #over-block],
    "5": () => drawn("mse_vs_intergroup_tau", by-taus("some")),
    "6": () => drawn("mse_by_generator")[
      MSE under each elliptical generator with 95% intervals, #simulated("generators") The paper's text gives no sizes or taus for it, so those are ours.
      A generator that is not integrable is used only up to a radius.
    ],
    "7": () => drawn("integrated_variance_vs_sample_size")[Integrated variance against the sample size, #simulated("conditional_sample_size") #over-block],
    "8": () => drawn("conditional_time_vs_sample_size")[
      Time of the conditional estimators at one point, #measured("conditional_sample_size") "Pair by pair" is a double sum of our own.
    ],
    "9": () => drawn("mise_vs_bandwidth")[
      MISE against the bandwidth with 95% intervals, where $tau_12$ oscillates in $z$ with frequency $omega$, #simulated("bandwidth")
    ],
    "10": () => drawn("conditional_variance_vs_sample_size")[Variance at each point $z$ against the sample size, #simulated("conditional_sample_size")],
    "11": () => drawn("conditional_variance_vs_block_size")[Variance at each point $z$ against the block size with 95% intervals, #simulated("conditional_block_size")],
    "12": () => drawn("conditional_time_vs_block_size")[Time of the conditional estimators at all points against the block size, #measured("conditional_block_size")],
    "13": () => drawn("mse_vs_crossed_sizes")[
      MSE with $n$, $b_1$ and $b_2$ crossed, #simulated("crossed_sizes") Row, diag and random take $min(b_1, b_2)$ pairs.
    ],
    "14": () => drawn("mse_vs_intergroup_tau_all", by-taus("all")),
  ).at(str(number))()
}

// One of the four tables. A row of `estimates` has a level, an estimator and a cell for each bandwidth.
// A row of `observed` has a level, a name and one value.
#let by-bandwidth(bandwidths, estimates, observed) = {
  let headings = bandwidths.map(h => if h == "silverman" [Silverman] else [_h_ = #h])
  let rows = estimates.map(row => row.first()).dedup().map(alpha => {
    let at-level(rows) = rows.filter(row => row.first() == alpha)
    let spanning = at-level(observed).map(((_, name, value)) => (alpha, emph(name), table.cell(colspan: bandwidths.len(), align: center, fill: luma(240), value)))
    (..at-level(estimates), ..spanning)
  })
  ruled(($alpha$, "Estimator", ..headings), rows, labels: 2, size: 8pt)
}

#let windows = ("backtest", "estimation")
// With Silverman's rule, Table 1 gives the bandwidth too.
#let with-bandwidth(value, h) = [#value (#fixed(h, 1))]

#let our-table(file, format, observed) = {
  let rows = rows-of("tables/" + file)
  let bandwidths = if rows == () { () } else { rows.first().keys().slice(2).map(key => key.trim("h=", at: start)) }
  let cell(row, h) = {
    let value = format(row.at("h=" + h))
    if file != "quantiles" or h != "silverman" { return value }
    with-bandwidth(value, where((main.rows)("var_estimates"), estimator: row.estimator, matrix: "unrepaired", bandwidth: h).first().h)
  }
  by-bandwidth(
    bandwidths,
    rows.map(row => (level(row.alpha), row.estimator, ..bandwidths.map(h => cell(row, h)))),
    (main.rows)("var_empirical").filter(row => row.window in observed).map(row => (
      level(row.alpha),
      ..if file == "value_at_risk" { (row.window, format(row.var)) } else { ("expected", fixed(row.expected_exceedances, 1)) },
    )),
  )
}

#let printed-table(name) = {
  let cells = where(rows-of("printed_tables"), table: name)
  let estimated = cells.filter(cell => cell.estimator != "backtested")
  let shown(cell) = if name == "tab:quant" and cell.bandwidth == "silverman" { with-bandwidth(cell.value, cell.h) } else { cell.value }
  by-bandwidth(
    column(estimated, "bandwidth").dedup(),
    estimated.map(cell => (cell.alpha, cell.estimator)).dedup().map(((alpha, estimator)) => (
      level(alpha), estimator, ..where(estimated, alpha: alpha, estimator: estimator).map(shown),
    )),
    where(cells, estimator: "backtested").map(cell => (
      level(cell.alpha), if name == "tab:VaR" { windows.at(int(cell.interval) - 1) } else { "expected" }, cell.value,
    )),
  )
}

#let paper-table(number) = {
  let exceedances(window) = (
    "exceedances_" + window, whole, (window,),
    [The number of days on which the loss exceeds the VaR, from #dates(window)],
  )
  let (printed, file, format, observed, about) = (
    ("tab:quant", "quantiles", value => fixed(value, 2), (), [The estimated quantile at each level $alpha$ and bandwidth $h$, with Silverman's $h$ in brackets]),
    ("tab:VaR", "value_at_risk", value => significant(value, 4), windows, [The estimated VaR, and below it the empirical VaR of the backtest and of the estimation window]),
    ("tab:exc1", ..exceedances("backtest")),
    ("tab:exc2", ..exceedances("estimation")),
  ).at(number - 1)
  figure(
    grid(
      columns: 2,
      column-gutter: 14pt,
      row-gutter: 5pt,
      text(size: 9pt)[*Ours,* on #main.name], text(size: 9pt)[*Printed in the paper,* on its 240 Euronext stocks],
      our-table(file, format, observed), printed-table(printed),
    ),
    kind: table,
    caption: [#about, #as-in-risk("Table " + str(number)). #made-by("table_" + str(number), "risk/value_at_risk.py", "risk/paper_tables.py")],
  )
}
