#import "/report/layout.typ": *
#import "../claims.typ": *
#import "../markets.typ": markets, on-papers-stocks, placebos

#let settings = facts("provenance").config.comparisons
#let design = settings.draws
#let starred(value, p) = if p != "" and float(p) < 0.05 { strong(value) } else { value }
#let having(name) = markets.filter(market => (market.rows)(name) != ())

The paper's VaR is the loss that an equally weighted portfolio exceeds on a share $alpha$ of days. It turns the
tau matrix into correlations, estimates the generator from each day's Mahalanobis distance, and multiplies the portfolio's standard deviation by
that generator's quantile $q$. On 240 Euronext stocks it finds that naive gives too high a quantile, and that the averagings agree
with each other and with the later losses.

#let about-its-stocks = where(claims, area: "Risk study").filter(claim => claim.id not in ("risk.tail_function", "risk.silverman", "risk.tables_agree"))
#if on-papers-stocks [This run has those stocks #about-its-stocks.map(numbered).join(" ").] else [
  We lack its prices, so what concerns those stocks is not tested #about-its-stocks.map(numbered).join(" ").
]
We ask whether the result carries over to #counted(markets.len(), "market"), and whether the groups cause it.
@market-tables describes each market, and gives the paper's four tables for it.

#figure(
  ruled(
    ("Market", "Stocks", "Groups", "Fitted on", "Tested on"),
    markets.map(market => {
      let (groups, windows) = ((market.facts)("groups"), (market.facts)("windows"))
      let dates(name) = [#windows.at(name).first to #windows.at(name).last]
      (
        market.name, str(groups.groups.len()),
        [#groups.groups.values().dedup().len() #if groups.given == none [found] else [given]],
        dates("estimation"), dates("backtest"),
      )
    }),
  ),
  caption: [The markets.#if markets.any(market => market.source.kind == "panel") [ The packaged panels hold only firms that survived.]],
)

== Does it carry over?
First we put each of the paper's findings to the same rule on each market's own tables.

#let carried = where(claims, area: "Other markets").filter(claim => claim.id != "markets.naive_excess")
#figure(
  ruled(
    ("", "The paper's finding", ..column(markets, "name")),
    carried.map(claim => (
      numbered(claim),
      claim-of(claim.id.replace("markets.", "risk.")).claim,
      ..markets.map(market => {
        ("holds", "fails").find(word => claim.evidence.contains("On " + market.name + " it " + word))
      }),
    )),
    labels: 2,
    size: 9pt,
  ),
  caption: [The paper's findings on each market. @all-claims has the numbers.],
)

One window is one throw of the dice, so we also repeat the paper's design on #design.count random
draws of $p$ stocks and of $n = #design.fit_days$ days, for each market and each $p$. The generator uses
the last #design.generator_days of those days, and no matrix is repaired. Ward's method finds #design.n_groups groups in
the days outside both a draw and its test, since groups from its own days would follow their noise. We show the row of the authors' package beside the paper's.

#plot("naive_excess")[
  Naive's #level(design.alpha) quantile over each averaging's: trimmed means of the logarithm. Thick bars
  are 95% intervals for this market's own history. Thin ones allow for the draws having days in
  common @nadeau, and so say how far one history speaks for others.
]
#said("markets.naive_excess")

== Is it the groups?
The placebo averages over the same groups with their labels shuffled. If the groups cause the gain,
the placebo should lose it. Beside it stand matrices that use no groups at all: one common tau,
Pearson's correlation, and naive's own with its small eigenvalues raised to a floor, or _clipped_ to their common mean.

#plot("placebo")[
  Each matrix over block averaging with the real groups, with intervals as in @naive_excess. The
  VaR's quantile loss, which the true VaR makes least, and the squared error of the taus are measured on the next #design.test_days days.
  Lower is better for both.
]

#for found in placebos [
  On #found.name, with #found.p stocks, naive's quantile is #found.naive times block's and the placebo's #found.shuffled times#if not found.has-gain [, so there is no clear gain to explain.] else if found.survives [, so shuffled groups keep most or all of the gain.] else [, so most of the gain needs the real groups.]
]
#if placebos != () [
  For the taus themselves the groups #if placebos.all(found => found.groups-matter) [do matter] else [may matter]: the
  placebo's error against later taus is #listed(column(placebos, "taus")) times block's.
]

== Where averaging pays
Beside the paper's estimators we put a _shrunk_ one, which pulls each block only part of the way to its mean (@shrinkage), and a _dynamic_ VaR,
which follows each stock's volatility (@backtests). All of this is out of sample, and bold marks a difference at 5%, with no allowance for the number of
tests. In the first two tables Ward's method finds $sqrt(p)$ groups in each window.
#if settings.most_assets != none or settings.most_days != none [*This run uses only part of each market.*]

#let all-rows(name) = having(name).map(market => (market.rows)(name).map(row => row + (market: market.name))).sum(default: ())
#let below-one(method) = where(all-rows("later_taus"), method: method).filter(row => float(row.over_naive) < 1).len()
#let windows = where(all-rows("later_taus"), method: "naive").len()
#if windows > 0 [
  As a forecast of later taus, block beats naive for #below-one("block") of our #windows markets and lengths of window, and
  the shrunk estimator for #below-one("shrunk"). The longer the window, the less noise there is to remove.
]
#for row in all-rows("minimum_variance").filter(row => float(row.ratio) > 1.5) [
  For a minimum-variance portfolio on #row.market, "#row.method" fails, with #fixed(row.ratio, 1) times the volatility of
  "#row.versus": an averaged matrix need not be positive definite, and this one is not repaired.
]
#let dynamic = where(all-rows("var_rivals"), method: "dynamic").filter(row => float(row.alpha) == settings.var_rivals.alphas.first())
#if dynamic != () [
  The dynamic VaR has the least quantile loss on #where(dynamic, rank: "1").len() of #dynamic.len() books.
  #for row in dynamic.filter(row => row.verdict.starts-with("failed")) [
    On the #row.book book of #row.market it fails its backtest (#row.verdict.split(": ").last()).
  ]
]

#let methods = ("block", "shrunk", "shuffled groups")
#figure(
  ruled(
    ("Market", "Window", "Origins", ..methods, "Best"),
    having("later_taus").map(market => {
      let rows = (market.rows)("later_taus")
      column(rows, "days").dedup().map(days => {
        let own = where(rows, days: days)
        let cells = methods.map(method => where(own, method: method).first())
        (
          market.name, days, own.first().origins,
          ..cells.map(row => starred(fixed(row.over_naive, 3), row.pvalue)),
          own.sorted(key: row => float(row.over_naive)).first().method,
        )
      })
    }),
    size: 9pt,
  ),
  caption: [
    Squared error against the taus of the next #settings.later_taus.later_days days, over naive's,
    by the days in the window. The test is a paired $t$ test over the origins, which are the days on which a window ends.
  ],
)

#let shown = having("minimum_variance")
#if shown != () {
  figure(
    ruled(
      ("Matrix", "Tested against", ..column(shown, "name")),
      (shown.first().rows)("minimum_variance").map(first => (
        first.method, if first.versus != first.method { first.versus },
        ..shown.map(market => {
          let row = where((market.rows)("minimum_variance"), method: first.method).first()
          starred([#percent(row.volatility) (#whole(row.rank))], row.pvalue)
        }),
      )),
      labels: 2,
      size: 9pt,
    ),
    caption: [
      Yearly volatility, and rank, of the minimum-variance portfolio from
      #settings.minimum_variance.window_days days, held for #settings.minimum_variance.held_days.
      "Tau" is the tau matrix taken as the correlation, with no repair, and the "sine" is $sin(pi tau \/ 2)$, clipped. Nonlinear shrinkage
      @nonlinear is of Pearson's. The test is of the squared returns, with Newey and West's error.
    ],
  )
}

#let shown = having("var_rivals")
#if shown != () {
  let alpha = (shown.first().rows)("var_rivals").first().alpha
  let methods = column((shown.first().rows)("var_rivals"), "method").dedup().slice(1)
  let heading(method) = method.replace("dynamic, ", "").replace("_", " ").replace(" ", "\n")
  figure(
    ruled(
      ("Market", "Book", [Dynamic:\ exceeded], "Rank", ..methods.map(heading)),
      shown.map(market => {
        let rows = where((market.rows)("var_rivals"), alpha: alpha)
        where(rows, method: "dynamic").map(own => (
          market.name, own.book, percent(int(own.exceedances) / int(own.days), digits: 2), whole(own.rank),
          ..methods.map(method => {
            let row = where(rows, book: own.book, method: method).at(0, default: none)
            if row == none { "–" } else { starred(fixed(row.loss_ratio, 3), row.loss_p) }
          }),
        ))
      }),
      labels: 2,
      size: 8.5pt,
    ),
    caption: [
      The quantile loss of each #level(alpha) VaR over the dynamic one's, so that below 1 the rival
      wins, with Diebold and Mariano's test. The books are equal weights, random long and short
      amounts, and the closest pair. The last column is the dynamic VaR without averaging. Each backtest starts after 504 days, which @backtests need not.
    ],
  )
}
