#import "../claims.typ": *

Each entry gives a formula as we derive it, and then what the results say of the printed one.

== The random estimator
Given the drawn pairs $W$, part (v) of Theorem 4 needs the factor $b_1 b_2 \/ N^2$ in place of
$1 \/ (b_1 b_2)$: with $W$ the diagonal, it must equal part (iv). In part (vi) the factor of the second
term is $8 \/ (N n (n - 1))$, since $N = 1$ must give the naive variance. Its first term needs the
factor $(b_1 b_2 - N) \/ (N (b_1 b_2 - 1))$, since it must vanish when every pair is drawn.
#findings("variances.variance_given_pairs", "variances.random_variance", "variances.random_first_term")

The limits given $W$ need the factor $16 b_1 b_2 \/ N^2$, and in place of each $P^2$ the weighted
average of $S$ for the same $W$. As printed they can be negative.
#findings("variances.asymptotic_variance_given_pairs", "variances.large_block_limit_given_pairs")

== Two remarks
Exchangeability makes $Q$ depend only on which columns two pairs share, but it does depend on that.
In the conditional limit, $integral K^2 \/ f(z)$ multiplies the variance, and so its root multiplies
the law.
#findings("variances.equal_averages", "conditional.scale_factor")

== When a block matrix exists
The inequality of Proposition 1 says that a $2 times 2$ determinant is positive, which it also is
when both eigenvalues are negative. It needs $1 + (b_k - 1) rho_k > 0$ beside it. The shortcut
$rho_1 rho_2 >= rho_3^2$ likewise needs $rho_1, rho_2 >= 0$.
#findings("structure.proposition_1", "structure.geometric_mean", "structure.proposition_2")

== The risk study
In the tail function $G$, the power of $r$ is $p - 2$ and the inner integral starts at $z^2$.
Silverman's rule has $n^(-1 \/ 5)$ outside the root.
#findings("risk.tail_function", "risk.silverman", "risk.tables_agree")
