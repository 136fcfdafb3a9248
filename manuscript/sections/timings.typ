#import "../claims.typ": *
#import "../experiments.typ": *

The paper times code that starts afresh for each pair of columns: a merge sort without a covariate,
and a double sum with one. The left panels time compiled code of that kind, and so test its claims.
The right panels time whole calls of our library, which ranks each column once and never lists the
pairs of a block. There, naive is the full matrix, and small sizes show only the fixed cost of a call.

#plot("time_vs_sample_size")[Time against the sample size (the paper's Figure 3). #timed("sample_size")]
#findings("timings.linear_in_n", "timings.two_classes")

#plot("conditional_time_vs_sample_size")[Conditional time at one point, against the sample size (its Figure 8). #timed("conditional_sample_size")]
#findings("timings.quadratic_in_n")

#plot("conditional_time_vs_block_size")[Conditional time on the whole grid, against the block size (its Figure 12). #timed("conditional_block_size")]
#findings("timings.growth_in_block_size")

For one pair of observations, sum the signs within each group. The sum of $s_a s_b$ over a block is
the product of those two sums. So the block estimator needs time in proportion to $n^2 p$, with no
term in $p^2$.

#plot("time_vs_block_size")[Time of our library against the block size. #timed("block_size")]
#findings("timings.block_saves_nothing")
