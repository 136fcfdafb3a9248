// The paper's figures and tables, in its order.
#import "/shared/layout.typ": notice, paper
#import "paper_items.typ": *

#show: paper.with(
  title: "The paper’s figures and tables, rebuilt",
  subtitle: [from van der Spek and Derumigny, _Fast estimation of Kendall's Tau and conditional Kendall's Tau matrices under structural assumptions_],
)
#set heading(numbering: none)

#if run.config.replication_cap != none {
  notice[*This is a quick run, not the study.* Experiments were cut to #(run.config.replication_cap * run.config.replication_factor) replications.]
}
Each figure and table has the number that it has in the paper, arXiv:2204.03285. We rebuilt them from its text and captions, and have
not seen its figures, so the grids on the axes are ours. #if not on-papers-stocks [We lack the paper's prices, so Figure 1 and the tables
use the market #main.name in their place, and their values are not expected to equal the printed ones.]
The article `manuscript.pdf` says which of the paper's claims hold.

Two groups of $b_1$ and $b_2$ variables are observed $n$ times. Kendall's tau is $tau_11$ and $tau_22$ within the groups, and $tau_12$ between them.
The _naive_ estimator of $tau_12$ is the sample tau of one pair of variables. The others average the sample taus of the whole _block_ of pairs, of one _row_, of the _diagonal_, or
of _random_ pairs. If the groups have the same size, that is the _block size_. MSE is the mean squared error, and MISE is its mean over the points $z$ of a covariate.
Markers are simulated values, with 95% Monte Carlo bands. In Figures 2, 4, 5, 13 and 14 the lines are exact values. Scripts are named relative to `workflow/scripts/`.

= Section 2: the structural assumption
#paper-figure(1)

= Section 4: the simulations
#for number in range(2, 10) { paper-figure(number) }

= Section 5: Value at Risk
The Value at Risk (VaR) at level $alpha$ is the loss that a portfolio exceeds with probability $alpha$. Each estimator's tau matrix comes from the
_estimation window_, #dates("estimation"), and gives the correlations of an elliptical distribution. The days from #dates("generator") give a kernel estimate of its
generator, with the bandwidth $h$. As the paper names no repair, a matrix is used even if it is not positive definite. The _backtest_ runs from #dates("backtest").
The shaded rows do not depend on $h$, and are those that the paper calls "backtested".
#for number in range(1, 5) { paper-table(number) }

= Appendix A: additional figures
#for number in range(10, 15) { paper-figure(number) }

= Provenance
#include "/shared/provenance.typ"
