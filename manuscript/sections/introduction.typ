Kendall's tau between two variables is the chance that two observations put them in the same order,
less the chance that they do not. It needs no moments, and in an elliptical law it gives the correlation
as $rho = sin(pi tau \/ 2)$. That makes a matrix of taus a robust start for the risk of a portfolio. But
$p$ variables have $p (p - 1) \/ 2$ taus, each with its own noise.

Perreault, Duchesne and Nešlehová @perreault average the taus between and within groups that are
_exchangeable_: their joint law is the same if the members of any one group change places. Van der Spek and
Derumigny @paper, whose work we call _the paper_, ask less. Only the taus _between_ two groups must be
equal, and those within may be anything. They add estimators that use a few pairs of a block, derive
their variances, extend them to a tau given a covariate, simulate them, and apply them to the Value at
Risk (VaR) of 240 stocks.

We ask which of this holds when it is built again from the text alone. We judged the source of
arXiv:2204.03285, in a version of 2024 or later. *We have seen none of its figures,* and not the journal's
version either, which may differ. Numbers of sections, theorems, figures and tables "of the paper" are
those of that source. One command makes every number, figure and verdict here.
