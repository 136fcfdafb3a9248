#import "/shared/layout.typ": *
#import "/shared/results.typ": *

// The daily methods have the next section, and "static" is "block" by another name.
#let scores = rows-of("tables/backtests").filter(row => row.refit != "daily" and row.method != "static")
#let place-of(row) = where(scores, alpha: row.alpha, refit: row.refit).position(other => other.rank == row.rank) + 1
#let p-value(value) = if float(value) < 0.001 { strong("<0.001") } else if float(value) < 0.05 { strong(fixed(value, 3)) } else { fixed(value, 3) }

Every forecast uses earlier prices alone. A loss here is by simple returns, and in the article's tables by the paper's log returns, so the counts differ a little. The paper fits once. We also fit again each
quarter, on the last two years, and assets join as they are listed. The
baselines are the empirical quantile of past losses, a normal law with their mean and variance, and a
normal law with the Ledoit-Wolf covariance @ledoit. A matrix is repaired if need be, unless marked.

Kupiec's test @kupiec asks whether the number of exceedances is right, and Christoffersen's
@christoffersen whether they come in runs; the joint test asks both. The ranks follow the mean
quantile loss. The Basel zone is that of the last 250 days, where there are as many.

#for alpha in column(scores, "alpha").dedup() {
  let rows = where(scores, alpha: alpha)
  let with-basel = column(rows, "basel").any(zone => zone != "")
  let standing(refit) = {
    let ranked = where(rows, refit: refit)
    let own = where(ranked, method: "block").first()
    let behind = float(own.quantile_loss) / float(ranked.first().quantile_loss) - 1
    if own.rank == "1" [block ranks first] else [
      "#ranked.first().method" ranks first, and block is number #place-of(own) of #ranked.len(), with a
      loss #percent(behind, digits: 2) higher]
  }
  figure(
    ruled(
      ("Refit", "Method", "Rank", [Quantile\ loss], [Mean\ VaR], "Exceeded", "Kupiec", "Runs", "Joint", ..if with-basel { ("Basel",) }),
      rows.map(row => (
        row.refit, row.method, str(place-of(row)), significant(row.quantile_loss, 4), significant(row.mean_var, 4),
        row.exceedances, p-value(row.kupiec_p), p-value(row.independence_p),
        p-value(row.conditional_coverage_p), ..if with-basel { (row.basel,) },
      )),
      labels: 2,
      size: 8.5pt,
    ),
    caption: [
      Backtests at #level(alpha), with #fixed(rows.first().expected, 1) exceedances expected and
      p-values under 0.05 in bold. With one fit, #standing("never"). With quarterly fits,
      #standing("quarterly").
    ],
  )
}
