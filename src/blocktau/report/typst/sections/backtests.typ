#import "/shared/layout.typ": *
#import "/report/book.typ": *

#let one-day = where(scores, horizon: "1")
#let rivals = where(one-day, alpha: rarest).slice(1)
#let differs(row) = row.loss_p != "" and float(row.loss_p) < 0.05
#let those(better) = rivals.filter(row => differs(row) and (float(row.loss_ratio) < 1) == better)
#let names(rows) = listed(column(rows, "method").map(named))
#let failed = where(one-day, method: method).filter(row => row.verdict.starts-with("failed"))

Each forecast used earlier prices alone, and a loss is what
#if book.changes [the positions held that day lost.] else [today's amounts would have lost that day.]
#if failed != () [*The #named(method) method failed its tests at #listed(failed.map(row => level(row.alpha))).*]
#if those(true) != () [
  *At #level(rarest), its quantile loss was higher than that of #names(those(true)), beyond chance.*
] else if failed == () and rivals != () [
  At #level(rarest), no other method had a lower quantile loss than the #named(method) one, beyond chance.
]
#if those(false) != () [At #level(rarest), the loss of #names(those(false)) was higher than its own.]

// Each day's loss can be read back from a vector figure, and the supplement is passed on.
#let format = if sys.inputs.provenance == "supplement_provenance" { "png" } else { "pdf" }
#plot("backtest", format: format)[Daily profit and loss against the #named(method) VaR.]

A method fails at a level if the number of exceedances is wrong, by the binomial test; if they come in
runs more often than by chance; or if the losses on those days pass the expected shortfall @frey. The three tests
share one 5% chance of a false alarm, so each rejects below $p = 0.05 \/ 3$. The quantile loss is
least for the true VaR, and Diebold and Mariano's test @diebold asks whether it differs from the
#named(method) method's. Losses over several days overlap. Their tests use every day, and allow for that.
#raw("tables/backtest_summary.csv") has the verdict and the p-values of every method at every level.
