#import "/shared/layout.typ": *
#import "/report/book.typ": *

#let groups = where(rows-of("tables/group_contributions"), alpha: rarest)
#let most = 12
#figure(
  ruled(
    ("Group", "Its largest contributors", "Assets", "Net amount", "Contribution", "Share"),
    first-few(groups, most).map(row => (
      row.group, row.largest, row.assets, money(row.amount), money(row.contribution), share(row.contribution),
    )),
    labels: 2,
  ),
  caption: [
    The #level(rarest) VaR by group#if groups.len() > most [: the largest #most of #groups.len()].
    #if book.groups_given [The groups were given.] else [The groups were found in the prices.]
  ],
)

#let by-level(rows, key, names, label) = ruled(
  (label, ..("VaR", "ES").map(name => first-few(headline, 4).map(row => [#name\ #level(row.alpha)])).flatten()),
  names.map(name => {
    let own = first-few(headline, 4).map(row => where(rows, alpha: row.alpha, ..((key): name)).first())
    (named(name), ..column(own, "var").map(money), ..column(own, "es").map(money))
  }),
  size: if float(headline.first().es) < 1e7 { 9pt } else { 7pt },
)

#let stress = rows-of("tables/stress")
#figure(
  by-level(stress, "correlations", column(stress, "correlations").dedup(), "Correlations"),
  caption: [
    The next day under other correlations, with the same volatilities and the same tail. In the
    worst case every position, long or short, loses at once. ES is the expected shortfall.
  ],
)

#figure(
  by-level(rows-of("tables/next_day_var_by_method"), "method", book.methods, "Method"),
  caption: [The next day by every method. Their spread is a measure of model risk.],
)
