#import "/shared/layout.typ": *
#import "../claims.typ": *
#import "../figures.typ": drawn
#import "../windows.typ": *

#let design = run.config.comparisons.windows
#let two(value) = fixed(value, 2)

The VaR at level $alpha$ is the loss that a portfolio exceeds with probability $alpha$. The paper turns a
tau matrix into the correlations $sin(pi tau \/ 2)$, and estimates the generator of an elliptical distribution from each day's Mahalanobis distance, with a bandwidth $h$. It then multiplies the portfolio's standard deviation by
that distribution's quantile $q$ (@market-tables has the formulas). With $p = 240$ Euronext stocks and about $n = 2 p$ days, it finds that the naive matrix gives too high a quantile, and that the averagings agree
with each other and, at the 5% level, with the observed losses.

#let about-its-stocks = where(claims, area: "The paper's stocks").map(numbered).join(" ")
#if on-papers-stocks [This run has the prices of those stocks #about-its-stocks.] else [
  We lack its prices, so the claims about those stocks are not tested #about-its-stocks.
]
But its formulas can be tested #marks("risk.tail_function", "risk.silverman"), and so can its printed tables, against each other #marks("risk.tables_agree") and against
its estimator #marks("risk.feasible_quantiles"), as @errata explains.
It calls the averagings "overall significantly better" than naive because their exceedances are nearer to the expected numbers. It reports no test, so we judge that reason, on its printed counts. #said("risk.nearer_to_expected")
We can also simulate its design, and repeat it on other markets.

== The paper's design, with a known quantile
#let known = rows-of("tables/known_quantile")
#let methods = ("naive", "block", "shuffled groups", "Pearson", "naive, Pearson's spectrum")
#let over-true(method) = span(known.map(row => float(row.at(method)) / float(row.at("true"))), two)
#let printed(name) = span(
  numbers(where((main.rows)("beside_the_paper"), quantity: "quantile", alpha: "0.05", estimator: name), "paper"), two,
)
If naive's excess comes from the estimator, it should appear in simulated returns too. We drew returns with the paper's numbers of stocks and days and its group sizes (@known-table).
Naive's quantile is #over-true("naive") times the true one, and block's is #over-true("block") times.

Our _placebo_ is block averaging over groups whose members were reassigned at random. If the groups caused the gain, the placebo would lose it. Its quantile is #over-true("shuffled groups") times the true one.

#figure(
  ruled(
    ("Distribution", [Tau within,\ between], "True", "Naive", "Block", "Placebo", "Pearson", [Naive with\ Pearson's spectrum]),
    (
      ..known.map(row => (
        if row.df == "inf" [Gaussian] else [Student, #row.df degrees], row.within + ", " + row.between,
        two(row.at("true")), ..methods.map(method => two(row.at(method))),
      )),
      ([The paper's Table 1], [], [], printed("naive"), printed("block"), [], [], []),
    ),
    size: 9pt,
  ),
  caption: [The 5% quantile $q$ with Silverman's bandwidth, as the median of #known.first().replications simulated samples. The last row covers all of the paper's bandwidths.],
) <known-table>

#let spectrum = rows-of("tables/sine_spectrum")
#let three(key) = listed(column(spectrum, key).map(value => fixed(value, 3)))
We explain the excess by the eigenvalues. For independent columns, those of the sample tau matrix tend to $1\/3 + 2 lambda \/ 3$, where $lambda$ has the Marčenko–Pastur
law that the eigenvalues of Pearson's matrix have @bandeira. The sine multiplies the small entries off the diagonal by about $pi \/ 2$, and leaves the diagonal at 1. The smallest eigenvalue is then about

$ pi / 3 (1 - sqrt(p \/ n))^2 - (pi / 3 - 1), $ <edge>

which is below Pearson's, and reaches zero at $p \/ n$ = #two(calc.pow(1 - calc.sqrt(1 - 3 / calc.pi), 2)). Eigenvalues that are too small inflate the Mahalanobis distances, and so the quantile.

This argument is a heuristic, so we test it twice. For $n$ = #spectrum.first().n and $p$ = #listed(column(spectrum, "p")), @edge gives #three("predicted"), and simulation gives #three("simulated").
And if the eigenvalues are the cause, naive's excess should shrink when its matrix keeps its eigenvectors but takes Pearson's eigenvalues. In @known-table, this removes
#span(known.map(row => (float(row.naive) - float(row.at(methods.last()))) / (float(row.naive) - float(row.at("true")))), x => percent(x, digits: 0)) of the excess.

== Does the result carry over to other markets? <carry-over>
We cut each market of @markets-table into disjoint windows of $n$ days, and apply the paper's design to equally weighted panels of $p$ = #design.assets assets.
A market that comes without groups gets #design.n_groups, which Ward's method finds in the window before. If a market fills several disjoint panels, a window's value is the median over them.
The quantiles use Silverman's bandwidth. To vary it, we multiply the paper's bandwidths by $p \/ 240$, since a squared distance grows with $p$.
We judge the median over the windows by the 95% interval of the sign test. The markets share dates, so we never pool them.

#figure(
  ruled(
    ("Market", "Contents", "Assets", "Groups", [Windows at $p \/ n = 1\/2$]),
    markets.map(market => {
      let groups = (market.facts)("groups")
      (
        market.name, run.config.markets.at(market.name, default: (:)).at("about", default: "").split(" from ").first().split(",").first(),
        str(groups.groups.len()), if groups.given == none [found] else [#groups.groups.values().dedup().len() given],
        where(excess, market: market.name).map(row => row.windows).at(0, default: "0"),
      )
    }),
    labels: 2,
    size: 9pt,
  ),
  caption: [The markets. @market-tables gives their sources and limits, and the paper's four tables for each.],
) <markets-table>

#let power = rows-of("tables/window_power")
#let found(effect) = listed(where(power, effect: effect).map(row => percent(row.found, digits: 0)))
The sign test takes the windows as independent, although volatility persists. We therefore tried the design on #power.first().runs simulated markets with persistent volatility,
#power.first().windows windows and #power.first().panels panels. It found naive's excess and the placebo's larger error in the taus, which are both present there, in #found("planted") of them.
In markets without groups, it wrongly told the placebo from block in #found("null"), by the quantile and by that error.

#if excess == () [No market of this run is long enough for a window at the paper's ratio.] else [
  At the paper's ratio $p \/ n = 1\/2$, naive's quantile is clearly above block's on #gaining.len() of the #counted(excess.len(), "market") (@naive_excess). It is higher in
  #listed(excess.map(row => row.above_one + " of " + row.windows + " windows on " + row.market)).
]
#let low = over-windows("quantile: naive / block", ratio: "0.125")
#if low != () and excess != () [The median ratio is #medians(excess) there, and #medians(low) at $p \/ n = 1\/8$.]
@carried-table judges each of the paper's findings by the same kind of interval. Where a finding names a direction, we test that direction and not its size.
#if excess != () [For example, naive's largest quantile over the bandwidths is only #medians(over-windows("bandwidth_range: naive")) times its smallest, where the paper's quantiles run from #printed("naive"). A difference so small may well change its sign with other bandwidths.]

#drawn("naive_excess")[
  Naive's 5% quantile divided by block's, and the smallest eigenvalue of naive's correlation matrix. Each marker is a median over the disjoint windows, with a 95% interval if there are at least six of them.
]

#let carried = claims.filter(claim => "by_market" in claim)
#figure(
  ruled(
    ("", "The paper's finding", ..column(markets, "name")),
    carried.map(claim => (
      numbered(claim),
      claim.finding,
      ..markets.map(market => {
        let (verdict, value) = claim.by_market.at(market.name, default: ("not tested", ""))
        chip(verdict, if verdict == "not tested" { "" } else { value.replace(" to ", "–") })
      }),
    )),
    labels: 2,
    columns: (auto, 1fr, ..markets.map(_ => auto)),
    size: 9pt,
  ),
  caption: [
    The paper's findings on each market, at $p \/ n = 1\/2$. Each cell gives the median ratios that the claim's rule names (@all-claims), and a sign for whether their intervals confirm the finding (✓), contradict it (✗) or leave it open (?).
    Only a longer history could decide an open cell. The first row gives the share of the taus that are close to their block's mean. It has no interval, and is a strict test where that mean is near zero.
  ],
) <carried-table>

== Do the groups cause it?
#let taus = over-windows("tau_error: shuffled groups / block")
#let respectrum = among-gaining("quantile: naive, Pearson's spectrum / midpoint")
@placebo compares the placebo with block on real prices.
#if gaining != () [
  Its quantile is #medians(among-gaining("quantile: shuffled groups / block")) times block's, where naive's is #medians(gaining) times. It is clearly nearer to block's than to naive's on
  #placebo-gains.len() of those #counted(gaining.len(), "market")#if placebo-gains.len() == gaining.len() [, so the lower quantile does not need the real groups].
  With Pearson's eigenvalues, naive's quantile is clearly nearer to block's on #names(where(respectrum, below: true)).
  #if where(respectrum, above: true) != () [On #names(where(respectrum, above: true)) it is #medians(over-windows("quantile: naive, Pearson's spectrum / block").filter(row => row.market in column(where(respectrum, above: true), "market"))) times block's, so our explanation fails there.]
]
#if taus != () [
  For predicting the next window's taus, the placebo's squared error is #medians(taus) times block's, and clearly larger on #where(taus, above: true).len() of #counted(taus.len(), "market").
  Naive's is #medians(over-windows("tau_error: naive / block")) times block's.
]

#drawn("placebo")[
  Each matrix divided by block averaging with the real groups, at $p \/ n = 1\/2$, with intervals as in @naive_excess. The shaded row is the placebo. The
  VaR's quantile loss, which the true VaR minimises, and the squared error of the taus are measured on the next window.
]

#let (origin, test) = (main.facts)("structure").pairs().first()
#let smallest(..names) = span(
  names.pos().map(name => numbers(over-windows("smallest_eigenvalue: " + name), "median")).sum(), two,
)
Two further findings qualify the paper's account.
#if "untestable" not in test [
  It notes that its assumption of constant blocks can be tested, and the supplement describes our test. On #main.name, the test rejects #test.rejected_blocks of the #counted(test.n_blocks, "block") at 5%.
]
And averaging does not make the matrix positive definite. At $p \/ n = 1\/2$, the median of the smallest eigenvalue is #smallest("naive") for naive, #smallest("block") for block, and #smallest("row", "diag") for row and diag.
A clearly negative eigenvalue does not inflate the distances as one near zero does, but it makes the matrix unfit for choosing a portfolio.

== Does tau depend on the volatility?
#let settings = run.config.comparisons.given_volatility
#let tested = markets.map(market => (market.facts)("given_volatility") + (market: market.name))
#let errors(market) = (market.rows)("given_volatility")
#let bandwidths = (..settings.bandwidths.map(str), "inf")
The paper applies its conditional estimators to no data. We take as covariate the rank, scaled to $[0, 1]$, of the market's volatility in the previous #run.config.risk.volatility_days days, and use up to #settings.assets assets.
The library's test, which allows for dependence between nearby days, rejects a constant tau at 5% on #tested.filter(found => found.at("pvalue", default: 1) <= 0.05).len() of the #counted(markets.len(), "market")
(@volatility-table and @tau_given_volatility).

To compare the estimators out of sample, we fit them on #settings.fit_days days. We then score them against the sample taus between groups in the next #settings.test_days days, separately for each third of the volatility's range of ranks.
#let block-wins(h) = having("given_volatility").filter(market => {
  let error(name) = float(where(errors(market), bandwidth: h, averaging: name).first().error)
  error("block") < error("naive")
}).len()
Block has a smaller error than naive on #bandwidths.map(h => [#counted(block-wins(h), "market") #if h == "inf" [without a covariate] else [at $h$ = #h]]).join(", ", last: " and ").
The paper expects averaging to help most where the bandwidth is small. These comparisons have no intervals, and some rest on few fits.

#figure(
  ruled(
    ("Market", [$p$-value], [Mean tau at low,\ middle, high volatility], "Fits", ..bandwidths.map(h => [#if h == "inf" [No covariate] else [$h$ = #h]\ naive, block])),
    markets.zip(tested).map(((market, found)) => (
      market.name, fixed(found.at("pvalue", default: none), 3), found.at("by_tercile", default: (none,)).map(two).join(", "),
      column(errors(market), "origins").at(0, default: "0"),
      ..bandwidths.map(h => where(errors(market), bandwidth: h).rev().map(row => two(row.over_naive)).join(", ")),
    )),
    size: 9pt,
  ),
  caption: [Tau between groups, given the volatility. The last columns give the squared error out of sample, divided by that of naive without a covariate.],
) <volatility-table>
