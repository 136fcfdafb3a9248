Kendall's tau between two variables is the probability that two independent observations are concordant, which means that both variables
put them in the same order, minus the probability that they are discordant. It needs no moments, and for an elliptical distribution it gives the correlation
as $rho = sin(pi tau \/ 2)$. A matrix of taus is therefore a robust basis for measuring the risk of a portfolio. But
$p$ variables have $p (p - 1) \/ 2$ taus, and each is estimated with its own error.

Perreault, Duchesne and Nešlehová @perreault reduce that error by averaging the sample taus between and within groups of variables. They assume that the groups are
_exchangeable_, which means that permuting the members of any one group leaves the joint copula unchanged. Van der Spek and
Derumigny @paper, whose work we call _the paper_, assume less. Only the taus _between_ two groups must be
equal, so that they form a _constant block_ of the matrix, and the taus within a group may be anything. The paper adds estimators that use only a few pairs of a block, derives
their variances, extends them to a tau given a covariate, simulates them, and applies them to the Value at
Risk (VaR) of 240 stocks.

We ask which of these results hold when they are built again from the text alone. We judged the source of
arXiv:2204.03285, in a version of 2024 or later. *We have seen none of its figures,* nor the journal's
version, which may differ. Theorems, corollaries and assumptions with a number are always the paper's. Its sections, figures and tables
are always named as the paper's, except in the errata and the list of claims, where every place is the paper's.
One command makes every number, figure and verdict here. Each figure's caption names its rule, and its script under `workflow/scripts/`.
`paper.pdf` shows the paper's figures and tables under the paper's own numbers, and what we tested beyond the paper is in `supplement.pdf`.
