#import "/shared/layout.typ": *
#import "/shared/results.typ": *
#import "../markets.typ": main, on-papers-stocks

#if on-papers-stocks {
  let rows = (main.rows)("beside_the_paper")
  let quantities = column(rows, "quantity").dedup()
  let digits = (quantile: 2, var: 3)
  long(figure(
    ruled(
      ($alpha$, "Estimator", $h$, ..quantities.map(name => name.replace("_", ",\n"))),
      where(rows, quantity: quantities.first()).map(row => (
        level(row.alpha), row.estimator, row.bandwidth,
        ..where(rows, alpha: row.alpha, estimator: row.estimator, bandwidth: row.bandwidth).map(cell => {
          let places = digits.at(cell.quantity, default: 0)
          [#fixed(cell.ours, places) (#fixed(cell.paper, places))]
        }),
      )),
      labels: 3,
    ),
    caption: [Our four tables, with the paper's values in brackets.],
  ))
}
