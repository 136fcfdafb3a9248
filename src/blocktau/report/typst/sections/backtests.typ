#import "/shared/layout.typ": *
#import "/report/book.typ": *

#let one-day = where(scores, horizon: "1")
#let rivals = where(one-day, alpha: rarest).slice(1)
#let differs(row) = row.loss_p != "" and float(row.loss_p) < 0.05
#let those(better) = rivals.filter(row => differs(row) and (float(row.loss_ratio) < 1) == better)
#let names(rows) = listed(column(rows, "method").map(named))

Each forecast used earlier prices alone, and a loss is what
#if book.changes [the positions held that day lost.] else [today's amounts would have lost that day.]
 At #level(rarest), and beyond chance, the #named(method) method
#if those(false) == () [beat no other] else [beat #names(those(false))]\; it
#if those(true) == () [was beaten by none.] else [*was beaten by #names(those(true)).*]

#plot("backtest")[Daily profit and loss against the #named(method) VaR.]

A method fails at a level if the number of exceedances is wrong, by the binomial test; if they come in
runs more often than by chance; or if the losses on those days pass the expected shortfall @frey. The three tests
share one 5% chance of a false alarm, so each rejects below $p = 0.05 \/ 3$. The quantile loss is
least for the true VaR, and Diebold and Mariano's test @diebold asks whether it differs from the
#named(method) method's. Losses over several days overlap. Their tests use every day, and allow for that.

#let p-value(value, bar) = if value == "" { "–" } else {
  let shown = if float(value) < 0.001 { "<0.001" } else { fixed(value, 3) }
  if float(value) < bar { strong(shown) } else { shown }
}
#let cells(row) = {
  let is-rival = row.method != method
  (
    level(row.alpha),
    named(row.method) + if row.horizon != "1" { ", " + row.horizon + " days" },
    judged(row.verdict.split(":").first().replace(" days to tell", " days")),
    whole(row.exceedances), fixed(row.expected, 1),
    ..(row.count_p, row.runs_p, row.shortfall_p).map(p => p-value(p, 0.05 / 3)),
    if row.horizon == "1" { fixed(row.loss_ratio, 3) }, if is-rival { p-value(row.loss_p, 0.05) },
    row.basel,
  )
}
#long(figure(
  ruled(
    ("Level", "Method", "Verdict", "Exceeded", "Expected", [Count\ $p$], [Runs\ $p$], [Shortfall\ $p$], [Quantile\ loss], [Differs\ $p$], "Basel"),
    headline.map(own => where(scores, alpha: own.alpha).map(cells) + (table.hline(stroke: 0.2pt),)).join(),
    labels: 3,
    size: 8.5pt,
  ),
  caption: [
    The backtests, with rejections in bold. The quantile loss is over the #named(method) method's,
    so a lower one is better. Basel's zone is that of the last 250 days.
  ],
))
