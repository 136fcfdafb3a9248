#import "/shared/layout.typ": *
#import "/shared/results.typ": *
#import "../markets.typ": having, run
#import "rivals.typ": starred

#let settings = run.config.comparisons

// A case is one market with one length of window, and holds a row for each matrix.
#let cases(name, window) = having(name).map(market => {
  let rows = (market.rows)(name)
  column(rows, window).dedup().map(days => (
    market: market.name, days: days, rows: rows.filter(row => row.at(window) == days),
  ))
}).sum(default: ())
#let later = cases("correlations", "days")
#let portfolios = cases("minimum_variance", "window_days")
#let row-of(case, method) = where(case.rows, method: method).first()
#let named(case) = case.market + " with " + case.days + " days"

#let by-case(cases, cell) = ruled(
  ("Matrix", ..cases.map(case => [#case.market\ #case.days])),
  column(cases.first().rows, "method").map(method => (method, ..cases.map(case => cell(row-of(case, method))))),
  size: 8pt,
)

// Counts the cases that the default wins, with or without groups, and names the others' winners.
#let standing(cases, badness) = {
  let best(case) = case.rows.sorted(key: badness).first().method
  let lost = cases.filter(case => not best(case).starts-with("default"))
  [the default, with or without groups, is best in #(cases.len() - lost.len()) of #counted(cases.len(), "case").]
  for (place, winner) in lost.map(best).dedup().enumerate() {
    [ It #if place > 0 [also] loses to "#winner" on #listed(lost.filter(case => best(case) == winner).map(named)).]
  }
}

In an elliptical law, the correlation matrix is $sin(pi T \/ 2)$, where $T$ is the tau matrix. Estimated from real prices, that matrix is often indefinite,
and averaging its blocks erases the close pairs that lie across two groups. The library's _default_ therefore shrinks it towards its common factors, and towards
blocks if it is given groups. It keeps a correlation, or a hedge, that differs from this target by much more than noise. The manual gives the formulas.

We compare the default with these rivals, out of sample. Wherever groups are used, Ward's method divides the $p$ assets into $sqrt(p)$ groups in each window.

/ Repaired sine: The plain matrix $sin(pi T \/ 2)$, or the paper's with averaged blocks, after the library's repair.
/ Tau: The matrix $T$ itself, taken as the correlation.
/ Shrinkage of scores: Ledoit and Wolf's linear @ledoit and nonlinear @nonlinear shrinkage of the _normal scores_, which are the ranks transformed to a normal scale.
/ Five factors: The first five principal components of the scores, with independent residuals.

We developed the default on the four markets that come with the study, and changed its form where it failed on them, so results on them flatter it.
#if settings.most_assets != none or settings.most_days != none [*This run uses only part of each market.*]

#if later != () [
  #let default(case) = row-of(case, "default")
  #let linear(case) = row-of(case, "linear shrinkage of scores")
  #let below = later.filter(case => float(default(case).least_likelihood) < 0)
  == Later taus and the copula's likelihood
  Each matrix is scored on the #settings.correlations.later_days days after its window. The first score is the log density of the Gaussian copula on
  a day, which depends on the matrix's inverse, and is 0 under independence. By this score, #standing(later, row => -float(row.likelihood))
  Without groups, it beats linear shrinkage in #later.filter(case => float(default(case).likelihood) >= float(linear(case).likelihood)).len() cases.
  #if below == () [In no window does it fall below independence.] else [
    Its worst window falls below independence on #listed(below.map(named)). A matrix that keeps a close pair pays heavily if that pair later parts.
  ]

  #figure(
    by-case(later, row => [#fixed(row.likelihood, 1)\ (#whole(row.least_likelihood))]),
    caption: [
      The copula's mean log density on a day, with the worst window's in brackets. Higher is better. A column is a market and the number of days in a window,
      and has #span(later.map(case => int(default(case).origins)), whole) windows.
    ],
  )

  The second score is the squared error against the later taus. Here #standing(later, row => float(row.over_naive))
  This score rewards any matrix that understates the correlations, if they later fall.

  #figure(
    by-case(later, row => fixed(row.over_naive, 2)),
    caption: [The squared error of $2 arcsin(rho) \/ pi$ against the later taus, over that of the plain taus. Lower is better.],
  )

  A hedge rests on a close pair, so a matrix should not weaken one. The default lowers the mean correlation of the 20 strongest pairs by
  #span(later.map(case => float(default(case).strongest_pairs_drop)), value => fixed(value, 3)). Some fall is right, since the pairs that seem
  strongest in a short window owe part of that to chance.

  #figure(
    by-case(later, row => fixed(row.strongest_pairs_drop, 3)),
    caption: [How far each matrix lowers the mean correlation of the 20 pairs that are strongest in $sin(pi T \/ 2)$.],
  )
]

#if portfolios != () [
  #let over-linear = portfolios.map(case => 1 / float(row-of(case, "linear shrinkage of scores").ratio))
  == The portfolio of least variance
  Each matrix is scaled by the assets' standard deviations, and its minimum-variance portfolio is held for #settings.minimum_variance.held_days days.
  The last two rows apply the two shrinkages to the returns themselves, as is usual. By volatility, #standing(portfolios, row => float(row.volatility))
  Without groups, its volatility is #span(over-linear, value => fixed(value, 2)) times that of the linear shrinkage of scores.

  #figure(
    by-case(portfolios, row => starred(percent(row.volatility, digits: 2), row.pvalue)),
    caption: [
      The yearly volatility of the minimum-variance portfolio. Lower is better. Bold type marks a difference from the default at 5%, in a test of the squared
      returns with Newey and West's error and no allowance for the number of tests.
    ],
  )
]
