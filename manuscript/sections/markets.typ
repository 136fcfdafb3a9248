#import "/report/layout.typ": *
#import "../claims.typ": *
#import "../markets.typ": markets

#let settings = facts("provenance").config.comparisons
#let design = settings.draws
#let ratio(row) = calc.exp(float(row.log_ratio))
#let starred(value, p) = if p != "" and float(p) < 0.05 { strong(value) } else { value }
#let having(name) = markets.filter(market => (market.rows)(name) != ())

The paper finds on one portfolio that averaging gives a better VaR. We ask whether that carries over
to #counted(markets.len(), "market") (#listed(column(markets, "name"))), and whether the groups are
its cause. A market's tables are in #raw("markets/<name>/tables/").

== Does it carry over?
First, each of the paper's findings is put to the same rule on each market's own four tables.

#findings(..column(where(claims, area: "Other markets"), "id").filter(id => id != "markets.naive_excess"))

One window is one throw of the dice, so we also repeat the paper's design on #design.count random
draws of $p$ stocks and of $n = #design.fit_days$ days, for each market and each $p$. The generator uses
the last #design.generator_days of those days, and no matrix is repaired. Ward's method finds #design.n_groups groups in
the days around a draw, since groups from its own days would follow their noise. The authors' package, ElliptCopulas, takes its row from the larger group and the paper from
the smaller, so we show both.

#plot("naive_excess")[
  Naive's #level(design.alpha) quantile over each averaging's: trimmed means of the logarithm. Thick bars
  are 95% intervals for this market's own history. Thin ones allow for the draws having days in
  common @nadeau, and so say how far one history speaks for others.
]
#findings("markets.naive_excess")

== Is it the groups?
The placebo averages over the same groups with their labels shuffled. If the groups cause the gain,
the placebo should lose it. Beside it stand matrices that use no groups at all: one common tau,
Pearson's correlation, and naive's own with its small eigenvalues raised to a floor or clipped.

#plot("placebo")[
  Each matrix over block averaging with the real groups, with intervals as in @naive_excess. The
  quantile loss and the squared error of the taus are measured on the next #design.test_days days.
  Lower is better for both.
]

#for market in having("draw_contrasts") {
  let rows = (market.rows)("draw_contrasts").filter(row => int(row.p) <= 240)
  if rows == () { continue }
  let rows = where(rows, p: rows.last().p, versus: "block")
  let cell(measure, method) = where(rows, measure: measure, method: method).at(0, default: none)
  let (naive, placebo, taus) = (
    cell("quantile", "naive"), cell("quantile", "shuffled groups"), cell("tau_error", "shuffled groups"),
  )
  if none in (naive, placebo, taus) { continue }
  let is-clear(row) = float(row.log_ratio) > 1.96 * float(row.monte_carlo_se)
  [- *On #market.name,* with #naive.p stocks, naive's quantile is #fixed(ratio(naive), 2) times block's and
    the placebo's #fixed(ratio(placebo), 2) times.
    #if not is-clear(naive) [There is no gain to explain.] else if (
      float(placebo.log_ratio) < float(naive.log_ratio) / 2
    ) [So shuffled groups keep most or all of the gain.] else [So most of the gain needs the real groups.]
    For the taus themselves the groups #if is-clear(taus) [do matter] else [make no clear difference]:
    the placebo's error is #fixed(ratio(taus), 2) times block's.]
}

== Where averaging pays
All of this is out of sample, and bold marks a difference at 5%, with no allowance for the number of
tests. In the first two tables Ward's method finds $sqrt(p)$ groups in each window.
#if settings.most_assets != none or settings.most_days != none [*This run uses only part of each market.*]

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
    by the days in the window. The test is a paired $t$ test over the origins.
  ],
)

#let shown = having("minimum_variance")
#if shown != () {
  figure(
    ruled(
      ("Matrix", "Tested against", ..column(shown, "name")),
      (shown.first().rows)("minimum_variance").map(first => (
        first.method, if first.versus != first.method { first.versus },
        ..shown.map(market => {
          let row = where((market.rows)("minimum_variance"), method: first.method).first()
          starred([#percent(row.volatility) (#whole(row.rank))], row.pvalue)
        }),
      )),
      labels: 2,
      size: 9pt,
    ),
    caption: [
      Yearly volatility, and rank, of the minimum-variance portfolio from
      #settings.minimum_variance.window_days days, held for #settings.minimum_variance.held_days.
      "Tau" is the tau matrix taken as the correlation, with no repair; nonlinear shrinkage
      @nonlinear is of Pearson's. The test is of the squared returns, with Newey and West's error.
    ],
  )
}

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
      amounts, and the closest pair. The last column is the dynamic VaR without averaging.
    ],
  )
}
