#import "../claims.typ": *

#if hold("variances.unbiased", "variances.block_variance", "variances.diag_is_preferable") [
  Averaging Kendall's tau over blocks works as the paper says. Its advice to take the diagonal where time is short holds in most of our examples, though not in all.
] else [This run leaves some of the paper's central claims open.]
We would add three points. The columns should be shuffled first, unless the groups are known to be exchangeable, given the covariate if there is one. The block average itself can be computed in a time that is linear in the number of variables, although quadratic in the number of observations.
And a gain in a VaR should be compared with a placebo before it is credited to the groups.
