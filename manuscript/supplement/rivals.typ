#import "/shared/layout.typ": *
#import "/shared/results.typ": *
#import "../markets.typ": having, run

#let settings = run.config.comparisons
#let starred(value, p) = if p != "" and float(p) < 0.05 { strong(value) } else { value }

We put the paper's estimators to two uses: predicting later taus, and forecasting a
Value at Risk (VaR). Beside them stand the shrunk estimator of @shrinkage, and the _dynamic_ VaR of @backtests, which follows each asset's volatility.
Every comparison is out of sample. Bold type marks a difference at 5%, with no allowance for the number of
tests. In the first table, Ward's method divides the $p$ assets into $sqrt(p)$ groups in each window.
#if settings.most_assets != none or settings.most_days != none [*This run uses only part of each market.*]

#let all-rows(name) = having(name).map(market => (market.rows)(name).map(row => row + (market: market.name))).sum(default: ())
#let below-one(method) = where(all-rows("later_taus"), method: method).filter(row => float(row.over_naive) < 1).len()
#let windows = where(all-rows("later_taus"), method: "naive").len()
#if windows > 0 [
  As a forecast of later taus, block beats naive for #below-one("block") of our #windows markets and lengths of window, and
  the shrunk estimator for #below-one("shrunk"). A longer window leaves less noise for averaging to remove.
]
#let dynamic = where(all-rows("var_rivals"), method: "dynamic").filter(row => float(row.alpha) == settings.var_rivals.alphas.first())
#if dynamic != () [
  The dynamic VaR has the least quantile loss on #where(dynamic, rank: "1").len() of #dynamic.len() books.
  #for row in dynamic.filter(row => row.verdict.starts-with("failed")) [
    On the #row.book book of #row.market it fails its backtest (#row.verdict.split(": ").last()).
  ]
]

#let methods = ("block", "shrunk", "shuffled groups")
#figure(
  ruled(
    ("Market", "Window", "Origins", ..methods, "Best"),
    having("later_taus").map(market => {
      let rows = (market.rows)("later_taus")
      column(rows, "days").dedup().map(days => {
        let own = where(rows, days: days)
        let cells = methods.map(method => where(own, method: method).first())
        (
          market.name, days, own.first().origins,
          ..cells.map(row => starred(fixed(row.over_naive, 3), row.pvalue)),
          own.sorted(key: row => float(row.over_naive)).first().method,
        )
      })
    }),
    size: 9pt,
  ),
  caption: [
    Squared error against the taus of the next #settings.later_taus.later_days days, over naive's,
    by the days in the window. The test is a paired $t$ test over the origins, which are the days on which a window ends.
    "Shuffled groups" is the article's placebo, which reassigns the groups' members at random.
  ],
)

#let shown = having("var_rivals")
#if shown != () {
  let alpha = (shown.first().rows)("var_rivals").first().alpha
  let methods = column((shown.first().rows)("var_rivals"), "method").dedup().slice(1)
  let heading(method) = method.replace("dynamic, ", "").replace("_", " ").replace(" ", "\n")
  figure(
    ruled(
      ("Market", "Book", [Dynamic:\ exceeded], "Rank", ..methods.map(heading)),
      shown.map(market => {
        let rows = where((market.rows)("var_rivals"), alpha: alpha)
        where(rows, method: "dynamic").map(own => (
          market.name, own.book, percent(int(own.exceedances) / int(own.days), digits: 2), whole(own.rank),
          ..methods.map(method => {
            let row = where(rows, book: own.book, method: method).at(0, default: none)
            if row == none { "–" } else { starred(fixed(row.loss_ratio, 3), row.loss_p) }
          }),
        ))
      }),
      labels: 2,
      size: 8.5pt,
    ),
    caption: [
      The quantile loss of each #level(alpha) VaR over the dynamic one's, so that below 1 the rival
      wins, with Diebold and Mariano's test. The books are equal weights, random long and short
      amounts, and the closest pair. The last column is the dynamic VaR without averaging. Each backtest starts after 504 days and finds its groups from the returns, so its results can differ from those of @backtests.
    ],
  )
}
