#import "/shared/layout.typ": *
#import "/report/book.typ": *

#let worst = rows-of("tables/worst_periods")
#let replays = rows-of("tables/replays")
#let period(kind, row) = (kind, row.at("first"), row.at("last"), money(row.loss), percent(row.priced, digits: 0))
#let part(kind, rows) = if rows != () {
  rows.enumerate().map(((k, row)) => period(if k == 0 { kind }, row)) + (table.hline(stroke: 0.2pt),)
}
#if worst + replays != () {
  long(figure(
    ruled(
      ("", "From the close of", "To that of", "Loss", "With prices"),
      part("Worst days", where(worst, days: "1")) + part("Worst months", worst.filter(row => row.days != "1")) + part("Chosen periods", replays),
      labels: 3,
    ),
    caption: [
      What today's amounts would have lost in the past, without any trade. A month is 21 trading days.
      The last column is the share of the gross exposure that had prices then.
    ],
  ))
}

#let traded = rows-of("tables/after_trades")
#if traded != () {
  figure(
    ruled(
      ("Chance", "Value at Risk", "Change", "Expected shortfall"),
      traded.map(row => (level(row.alpha), money(row.var), signed(row.var_change), money(row.es))),
    ),
    caption: [
      The next day after the proposed trades, with the fitted tail held fixed:
      #book.trades.pairs().map(((ticker, amount)) => [#ticker #signed(amount)]).join(", ").
    ],
  )
}
