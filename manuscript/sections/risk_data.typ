#import "../layout.typ": *
#import "../results.typ": *

#let source = facts("market/source")
#let windows = facts("market/windows")
#let groups = facts("market/groups").groups
#let dates(name) = [#windows.at(name).first to #windows.at(name).last]

*These are not the paper's prices.* Its 240 Euronext stocks came from Yahoo and may not be passed
on. We use daily closes of #source.listed S&P 500 stocks from the _huge_ project @huge. That panel
is not adjusted for splits, so we keep the #source.groups.len() stocks whose daily log return always
stays under #source.largest_move in size. The filter also drops real crashes, with hindsight, and
the panel holds only firms that survived the period. Both make the portfolio look safer than it was.
The groups are the #groups.values().dedup().len() sectors.

#figure(
  ruled(
    ("Window", "Used for", "Dates", "Days"),
    (
      estimation: "tau, mean, standard deviation; in-sample test",
      generator: "the density generator",
      backtest: "out-of-sample test",
      heat_maps: "the heat maps",
    ).pairs().map(((name, use)) => (
      name.replace("_", " "), use, dates(name), whole(windows.at(name).days),
    )),
    labels: 3,
  ),
  caption: [The windows of the risk study.],
)

#plot("heat_maps")[
  Sample Kendall's taus of the #groups.len() assets, #dates("heat_maps"). Averaging assumes one
  colour in each rectangle between two groups.
]
