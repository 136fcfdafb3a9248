// What the sections share: the book, its levels, and one way to write its money.
#import "/shared/results.typ": *

#let book = facts("market/next_day")
#let headline = rows-of("tables/next_day_var").sorted(key: row => float(row.alpha))
#let method = headline.first().method
#let rarest = headline.first().alpha
#let scores = rows-of("tables/backtest_summary")

// Four digits of the largest VaR, and as many decimals for every other amount.
#let money(value) = {
  let size = calc.abs(float(headline.first().var))
  fixed(value, if size < 1e-9 { 0 } else { calc.clamp(3 - calc.floor(calc.log(size)), 0, 9) })
}
#let signed(value) = if float(value) > 0 { "+" } + money(value)
#let share(value) = {
  let var = float(headline.first().var)
  if calc.abs(var) < 1e-9 { "–" } else { percent(float(value) / var, digits: 0) }
}
#let first-few(rows, most) = rows.slice(0, calc.min(most, rows.len()))

#let named(method) = (ewma: "EWMA", garch: "GARCH").at(method, default: method.replace("_", " "))
#let judged(verdict) = text(
  fill: if verdict.starts-with("failed") { rgb("#B3261E") } else if verdict == "passed" { rgb("#00704F") } else { black },
  weight: if verdict.starts-with("failed") { "bold" } else { "regular" },
  verdict,
)
