#import "../claims.typ": *

#if hold("simulations.averaging_helps_at_every_n", "variances.block_variance", "variances.diag_is_preferable") [
  Averaging Kendall's tau over blocks works as the paper says, and its advice stands: where time is short, take the
  diagonal. For exchangeable groups that can grow, that advice is now a theorem.
] else [This run leaves some of the paper's central claims open.]
We would add three points. The block average can be had in a time that is linear in the number of variables, if quadratic in that of observations. Where
blocks are only nearly constant, shrinking toward their means is safer than replacing them. And a gain in a VaR should be set against a placebo
before it is credited to the groups.
