#import "../layout.typ": *
#import "../results.typ": *

#let fit = facts("market/next_day")
#let audit = facts("market/audit")
#let headline = rows-of("tables/next_day_var")
#let methods = rows-of("tables/next_day_var_by_method")
#let scale = float(headline.first().var)
#let money(value) = fixed(value, calc.clamp(3 - calc.floor(calc.log(calc.max(calc.abs(scale), 1e-9))), 0, 9))
#let size(value) = if value >= 1000 { whole(value) } else { significant(value, 4) }

For the day after *#fit.last*, the portfolio's loss exceeds the Value at Risk with the chance shown.
The expected shortfall is the mean loss when it does.

#align(center, ruled(
  ("Chance", "Value at Risk", "Expected shortfall"),
  headline.map(row => (level(row.alpha), strong(money(row.var)), money(row.es))),
  size: 13pt,
))

The portfolio is long #size(fit.long)#if fit.short > 0 [ and short #size(fit.short)], in
#counted(fit.assets, "asset")#(
  equal: [, equally weighted.],
  amounts: [. The weights are taken as the amounts held.],
  shares: [. The weights sum to one whole, and are taken as shares of the portfolio's value.],
  gross: [. The weights do not sum to one whole, so they are scaled to a gross exposure of the portfolio's value.],
).at(fit.scaling)
The model is elliptical, with the #headline.first().method estimator on
#counted(fit.groups, "group") and its correlation matrix made positive definite if need be. It is fitted to the last #counted(fit.days, "day") from
#fit.first. It weighs those days alike, so it does not follow a recent rise in volatility.

#let splits = rows-of("tables/audit_jumps").filter(row => row.looks_like_split != "" and row.date >= fit.first)
#let left-out = fit.left_out.keys()
#if left-out != () {
  notice[
    *Not in these figures:* #counted(left-out.len(), "asset")#if fit.uncovered > 0 [, with a gross exposure of #size(fit.uncovered)]
    (#left-out.slice(0, calc.min(8, left-out.len())).join(", ")#if left-out.len() > 8 [, …]). The data audit says why.
  ]
}
#if splits != () {
  notice[*Check for splits.* #counted(splits.len(), "jump") in these days could be one, such as #splits.first().ticker on #splits.first().date. An unadjusted split overstates the risk.]
}
#if audit.usual_step_days > 1 {
  notice[*These are not daily prices.* A step is usually #whole(audit.usual_step_days) days, and "day" means that step throughout.]
}

#figure(
  ruled(
    ("Method", ..("VaR", "ES").map(name => headline.map(row => name + " " + level(row.alpha))).flatten()),
    column(methods, "method").dedup().map(method => {
      let rows = where(methods, method: method)
      (method, ..column(rows, "var").map(money), ..column(rows, "es").map(money))
    }),
  ),
  caption: [The same forecast by every method. Their spread is a measure of model risk.],
)
