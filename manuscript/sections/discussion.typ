#import "../claims.typ": *
#import "../windows.typ": gaining, on-papers-stocks, placebo-gains

The number of refutations says little about a paper, and what matters is where they lie. Those of @errata
concern the random estimator's formulas, the edges of the parameter space, conclusions that need more than a constant block, the printed tables of the risk study, and misprints.
None of them touches the idea of the estimators.

#if gaining != () and placebo-gains.len() == gaining.len() [
  The study of risk needs more care. Its VaR inverts a matrix of $p$ stocks that is estimated from about $2 p$ days, and the sine of a
  sample tau matrix is then nearly singular. Averaging lowers the quantile, but so do random groups and Pearson's matrix. The evidence for
  the groups lies elsewhere, in how well they predict later taus.
]

Our own work has limits. We have not seen the paper's figures, so where a description fails on our grid we cannot say
that it fails on the paper's. #if not on-papers-stocks [We lack the paper's prices, and its European stocks may behave differently from our markets.]
Our panels are smaller than its portfolio, although they have its ratio $p \/ n$, and a market with few windows leaves the finer comparisons open.
The thresholds that give loose words a meaning are ours, and a reader
who would set them differently will find the numbers beside each verdict.
