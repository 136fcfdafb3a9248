#import "/report/results.typ": *
#import "../markets.typ": on-papers-stocks

- *Grids.* The paper gives the settings and replications of its figures, but not the values on their
  axes. Those are ours, and so are the settings of the comparison of generators.
- *More experiments.* The variance checks, the normality checks, the nested Gumbel model and the
  second run over bandwidths are not in the paper.
- *Misprints.* We put $Sigma^(-1)$ in the elliptical density, read the grid $z_i = i \/ n$ as
  $i \/ 10$, and use the formulas of @errata.
- *Generators.* Those that give no distribution are cut off at a radius, as the figure marks.
- *Invalid taus* are found by eigenvalues, not by Proposition 1.
- *Ties.* Simulations use the paper's tau-a. Real returns have ties, so the risk study uses tau-b.
- *Timings* use compiled code in place of R, and stop once a mean is known well enough.
- *Negative distances.* The paper does not say what it does when an unrepaired matrix gives
  $xi < 0$. We take the absolute value, and count the cases.
#if not on-papers-stocks [- *Prices.* Other stocks, groups and dates: see @risk.]
