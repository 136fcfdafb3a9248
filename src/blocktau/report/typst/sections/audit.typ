#import "/shared/layout.typ": *
#import "/shared/results.typ": *

#let audit = facts("market/audit")
#let jumps = rows-of("tables/audit_jumps")
#let splits = jumps.filter(row => row.looks_like_split != "")
#let most = 8
#let some(names) = if names == () { "none" } else {
  names.slice(0, calc.min(most, names.len())).join(", ") + if names.len() > most { ", …" }
}
#let scored(pairs, format) = some(pairs.map(((ticker, value)) => ticker + " (" + format(value) + ")"))

The prices run from #audit.first to #audit.last: #counted(audit.days, "day") of
#counted(audit.assets, "asset"). The audit changes nothing. An asset without a price neither gains nor
loses that day, and its next return spans the gap.
#raw("tables/audit_assets.csv") and #raw("tables/audit_jumps.csv") have every asset and jump.

#figure(
  ruled(
    ("Check", "Assets", "Which, worst first"),
    (
      ("Listed late", audit.late, some(audit.late)),
      ("Prices end early", audit.ended, some(audit.ended)),
      ("Gaps (days)", audit.gaps, scored(audit.gaps, whole)),
      ([Stale for #audit.limits.stale_days days or more], audit.stale, scored(audit.stale, whole)),
      ([#level(audit.limits.tie_share) or more tied returns], audit.ties, scored(audit.ties, share => percent(share, digits: 0))),
      ("In the file, but not held", audit.not_held, some(audit.not_held)),
    ).map(((check, found, which)) => (check, str(found.len()), which)),
    labels: 3,
    columns: (auto, auto, 1fr),
  ),
  caption: [The data audit.],
)

#if jumps == () [No daily log return reaches #audit.limits.jump in size.] else [
  Daily log returns of #audit.limits.jump or more in size: #whole(jumps.len()). Of those,
  #whole(splits.len()) could be a split that the prices do not adjust for.
  #figure(
    ruled(
      ("Asset", "Date", "Looks like a split", "Before", "After"),
      jumps.slice(0, calc.min(most, jumps.len())).map(row => (
        row.ticker, row.date, row.looks_like_split, significant(row.before, 4), significant(row.after, 4),
      )),
      labels: 3,
    ),
    caption: [The first jumps to check.],
  )
]

#let excluded = (
  ("everything", facts("market/source").failed),
  ("the next day", facts("market/next_day").left_out),
).map(((scope, reasons)) => reasons.pairs().map(((asset, reason)) => (scope: scope, asset: asset, reason: reason))).join()

#if excluded == () [No asset had to be left out of a fit.] else {
  long(figure(
    ruled(
      ("Left out of", "Why", "Assets"),
      excluded.map(row => (row.scope, row.reason)).dedup().map(((scope, reason)) => (
        scope, reason, column(where(excluded, scope: scope, reason: reason), "asset").join(", "),
      )),
      labels: 3,
      columns: (auto, 1fr, 1fr),
      size: 8.5pt,
    ),
    caption: [Every asset that was left out.],
  ))
}
