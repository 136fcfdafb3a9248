#import "/shared/layout.typ": *
#import "/report/book.typ": *

#let size(value) = if calc.abs(value) >= 1000 { whole(value) } else { significant(value, 4) }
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

#let unit = if book.currency == none { "" } else { " " + book.currency }
#align(center, ruled(
  ("Value", "Net exposure", "Gross exposure", "Cash", "Assets", "Currency"),
  ((..(book.value, book.net, book.gross, book.cash).map(size), whole(book.assets), if book.currency == none [not stated] else { book.currency }),),
  labels: 0,
  size: 10.5pt,
))

#book.reading
The forecast covers long positions of #size(book.long)#if book.short > 0 [ and short ones of #size(book.short)]#unit.
#if book.rates.len() > 0 [
  It includes the exchange risk, and the last rates are
  #listed(book.rates.pairs().map(((code, rate)) => "1 " + code + " = " + significant(rate, 5) + unit)).
]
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
#if scores != () [
  The backtest made the same forecast, for #if book.changes [what was held then] else [this book], on each of
  #counted(scores.first().days, "day") from #book.backtest.first() to #book.backtest.last().
]
#for row in where(rows-of("tables/change"), alpha: rarest) [
  At the previous close the #level(rarest) VaR was #money(row.before). The market has since changed it by
  #signed(row.market), and trades by #signed(row.trades).
]

#let replaced = facts(sys.inputs.provenance).replaced_names
#let severities = (warning: [*Warning.*], info: [_Note._])
#let warnings = book.alerts.map(alert => [#severities.at(alert.severity) #alert.message #raw("[" + alert.code + "]")]) + if replaced.len() > 0 {
  ([
    No font on this machine has the letters of #counted(replaced.len(), "name"), so each is replaced
    here by a number, as in #replaced.keys().first(). The tables keep them as they are, and
    #raw(sys.inputs.provenance + ".json") has the key.
  ],)
}
#if warnings == () [*No alerts.* The prices show nothing #if book.dismissed != () [else] that would distort these figures.] else {
  notice[
    #set text(size: if warnings.len() > 3 { 8.5pt } else { 9.5pt })
    #set par(justify: false)
    #list(..warnings)
  ]
}
#if book.dismissed != () { text(size: 9pt)[Dismissed as checked: #book.dismissed.map(raw).join(", ").] }

#let positions = where(rows-of("tables/contributions"), alpha: rarest)
#let most = 9 - calc.min(6, warnings.len())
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
