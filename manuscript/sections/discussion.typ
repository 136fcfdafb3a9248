#import "../claims.typ": *
#import "../markets.typ": on-papers-stocks, placebos

A count of refutations says little of a paper, and what matters is where they lie. Those of @errata
concern the random estimator's formulas, the edges of the parameter space, and slips of the pen.
None touches the idea of the estimators, or the reasons to use them.

#let gaining = placebos.filter(found => found.has-gain)
#if gaining != () and gaining.all(found => found.survives) [
  The study of risk asks for more care. Its VaR inverts a matrix of $p$ stocks from about $2 p$ days, and the sine of a
  sample tau matrix then has eigenvalues near zero, which inflate the distances and so the quantile. In
  @placebo, almost anything that removes those eigenvalues lowers the quantile as averaging does. Where we see the paper's
  effect, it is thus weak evidence for the groups. That they are real shows elsewhere: they predict later taus better than shuffled ones,
  though with long windows no better than the naive matrix does.
]

Our own work has limits. We have not seen the figures, so where a description fails on our grid we cannot say
that it fails on theirs. #if not on-papers-stocks [We lack the paper's prices, and its European stocks may behave unlike ours.]
A few histories of one country's large firms are a thin basis for claims about markets in general, and the
intervals that allow for this are wide. The thresholds that give loose words a meaning are ours, and a reader
who would draw them elsewhere has the numbers beside each verdict.
