#import "/report/layout.typ": *
#import "/report/book.typ": *

#let size(value) = if value >= 1000 { whole(value) } else { significant(value, 4) }
#let longer = rows-of("tables/horizon_var")
#let horizon = longer.first().horizon
#let risk-row(days, row, emphasis) = {
  let tested = where(scores, method: method, alpha: row.alpha, horizon: days).at(0, default: none)
  (
    counted(days, "day"), level(row.alpha), emphasis(money(row.var)), money(row.es),
    ..if tested == none { ("–", "too few days to tell") } else {
      ([#whole(tested.exceedances) (#fixed(tested.expected, 1))], judged(tested.verdict))
    },
  )
}

The portfolio is long #size(book.long)#if book.short > 0 [ and short #size(book.short)], in
#counted(book.assets, "asset")#(
  equal: [, equally weighted.],
  amounts: [. The weights are taken as the amounts held.],
  shares: [. The weights sum to one whole, and are taken as shares of the portfolio's value.],
  gross: [. The weights do not sum to one whole, so they are scaled to a gross exposure of the portfolio's value.],
).at(book.scaling)
After the close of *#book.last*, its loss exceeds the Value at Risk with the chance shown. The
expected shortfall is the mean loss when it does.

#align(center, ruled(
  ("Over", "Chance", "Value at Risk", [Expected\ shortfall], [Times exceeded\ (expected)], "Backtest"),
  (
    ..headline.map(row => risk-row("1", row, strong)),
    ..if horizon != "1" { (risk-row(horizon, where(longer, alpha: rarest).first(), value => value),) },
  ),
  size: 10.5pt,
))

#if method == "dynamic" [
  The method is _dynamic_: it follows each asset's volatility, and their correlations, from day to day.
] else if book.fitted != none [
  The method is _#named(method)_, last fitted on #book.fitted. It weighs two years alike, so it does
  not follow a recent rise in volatility.
] else [The method is _#named(method)_.]
#if book.over_usual != none [Its #level(rarest) VaR now stands at #fixed(book.over_usual, 1) times its median over the last year tested.]
The backtest made the same forecast for this book on each of
#counted(scores.first().days, "day"), from #book.backtest.first() to #book.backtest.last().
#if "0.025" in column(headline, "alpha") [The shortfall at 2.5% is what Basel calls the 97.5% expected shortfall.]

#let replaced = facts(sys.inputs.provenance).replaced_names
#let warnings = book.warnings + if replaced.len() > 0 {
  ([
    No font on this machine has the letters of #counted(replaced.len(), "name"), so each is replaced
    here by a number, as in #replaced.keys().first(). The tables keep them as they are, and
    #raw(sys.inputs.provenance + ".json") has the key.
  ],)
}
#if warnings == () [*No warnings.* The prices show nothing that would distort these figures.] else {
  notice[
    #set text(size: if warnings.len() > 3 { 8.5pt } else { 9.5pt })
    #set par(justify: false)
    *Warnings*
    #list(..warnings)
  ]
}

#let positions = where(rows-of("tables/contributions"), alpha: rarest)
#let most = 10 - calc.min(6, warnings.len())
#let rest = positions.slice(calc.min(most, positions.len()))
#let total(rows, key) = numbers(rows, key).sum(default: 0)
#figure(
  ruled(
    ("Asset", "Group", "Amount", "Contribution", "Share"),
    (
      ..first-few(positions, most).map(row => (
        row.ticker, row.group, money(row.amount), money(row.contribution), share(row.contribution),
      )),
      ..if rest != () {
        ((
          emph(counted(rest.len(), "other")), "", money(total(rest, "amount")),
          money(total(rest, "contribution")), share(total(rest, "contribution")),
        ),)
      },
    ),
    labels: 2,
  ),
  caption: [The largest contributions to the one-day #level(rarest) VaR. They sum to it, and a hedge's is negative.],
)
