"""Claims about the conditional estimators: the paper's sections 3 and 4.2, and its appendix."""

import numpy as np
import pandas as pd

from scripts.claims.results import AVERAGED, Results, slopes
from scripts.claims.simulations import beats
from scripts.claims.variances import is_normal, near_limit
from scripts.claims.verdicts import (
    CLOSE,
    INCONCLUSIVE,
    REFUTED,
    SLOPE,
    Area,
    Finding,
    Untestable,
    between,
    both,
    span,
)

AREA = Area("conditional", "Conditional tau")
THEOREM = "Theorem 8 (th:varconditional)"
INTERIOR = "a point inside the covariate's range, and a bandwidth that tends to zero"

AREA.identity(
    "Estimates at different points are asymptotically independent",
    "Theorem 8",
    "As the bandwidth falls, their windows share no observation.",
)
AREA.identity(
    "For large blocks the conditional variances have the unconditional limits",
    "Corollary 10",
    "It is Theorem 8 and Corollary 7 together, and each is counted.",
)
AREA.identity(
    "Averaging leaves the conditional bias unchanged",
    "Section 4.2",
    "Between exchangeable groups every pair has the same law.",
)


def interior(results: Results) -> pd.DataFrame:
    rows = results.rows("checks/conditional_normality", scope="point")
    return rows[(rows["z"] >= rows["bandwidth"]) & (rows["z"] <= 1 - rows["bandwidth"])]


@AREA.claim("The conditional estimators are asymptotically normal", THEOREM, given=INTERIOR)
def normality(results: Results) -> Finding:
    """The standardised errors' distribution function is everywhere within 0.025 of the normal."""
    cases, evidence = is_normal(results, "conditional_normality", interior_only=True)
    rows = interior(results)
    bias = (rows["bias"].abs() / rows["variance"] ** 0.5).max()
    is_open = INCONCLUSIVE in cases and REFUTED not in cases
    undecided = " With its Monte Carlo error, the gap could be too wide." if is_open else ""
    return Finding(
        cases,
        f"{evidence} The smoothing bias, which vanishes only in the limit, is up to "
        f"{bias:.2f} standard deviations.{undecided}",
    )


@AREA.claim(
    "The conditional estimators' asymptotic variance is as printed", THEOREM, given=INTERIOR
)
def variance(results: Results) -> Finding:
    """Each simulated variance is within 15% of the theorem's."""
    inside = interior(results)
    cases, ratio = near_limit(inside, inside["theorem"])
    return Finding(cases, f"The simulated variances are {span(ratio)} times the theorem's.")


@AREA.claim(
    "The conditional limit law is the unconditional one times a printed factor",
    "Remark 9, after Theorem 8",
    given=INTERIOR,
    kind="misprint",
)
def scale_factor(results: Results) -> Finding:
    """Each simulated variance is within 15% of what that factor implies."""
    rows = interior(results)
    cases, ratio = near_limit(rows, rows["theorem"] * rows["roughness"])
    return Finding(
        cases,
        "With the Epanechnikov kernel and a uniform covariate, the simulated variances are "
        f"{span(ratio)} times what the printed factor implies.",
    )


@AREA.claim("Other distributions than the Gaussian give similar results", "Section 4.2")
def other_distributions(results: Results) -> Finding:
    """With Student's tails too, an averaging has a smaller integrated variance than naive, and
    block a smaller one than diag."""
    name = "conditional_student"
    return both(
        beats(results, name, AVERAGED, ["naive"], "variance", scope="integrated"),
        beats(results, name, ["block"], ["diag"], "variance", scope="integrated"),
    )


@AREA.claim(
    "The integrated variance falls as 1/n", "Figure 7 (fig:fig_IVAR_CKT_n)", of_a_figure=True
)
def inverse_to_n(results: Results) -> Finding:
    """Each estimator's log-log slope is within 0.25 of −1."""
    found, se = slopes(
        results.rows("checks/conditional_sample_size", scope="integrated"), "n", "variance"
    )
    return Finding(
        between(found, se, -1 - SLOPE, -1 + SLOPE),
        f"The integrated variances fall with slopes of {span(found)}.",
    )


@AREA.claim(
    "Estimates at the edges vary more than in the middle",
    "Figure 10 (fig:MSE_vs_dim_conditional_wholegrid)",
    of_a_figure=True,
)
def edges(results: Results) -> Finding:
    """For each estimator and n, the variance at z = 0 and at z = 1 exceeds that at z = 0.5."""
    ends, middle = (results.rows("checks/conditional_sample_size", z=z) for z in ([0, 1], 0.5))
    rows = ends.merge(middle, on=["n", "estimator"], suffixes=("", "_middle"))
    ratio = rows["variance"] / rows["variance_middle"]
    se = np.hypot(
        rows["variance_se"] / rows["variance"], rows["variance_se_middle"] / rows["variance_middle"]
    )
    return Finding(
        between(np.log(ratio), se, low=0),
        f"At the edges the variance is {span(ratio, '.1f')} times that in the middle.",
    )


@AREA.claim(
    "Averaging lowers the conditional variance at every point",
    "Abstract; Figure 11 (fig:MSE_vs_dim_conditional_gauss)",
    of_a_figure=True,
)
def averaging_helps(results: Results) -> Finding:
    """Each averaging has a smaller simulated variance than naive, at each size and point."""
    return beats(results, "conditional_block_size", AVERAGED, ["naive"], "variance", scope="point")


@AREA.claim(
    "Conditional block and diag reach one limit, block a little sooner",
    "Figure 11 (fig:MSE_vs_dim_conditional_gauss)",
    of_a_figure=True,
)
def one_limit(results: Results) -> Finding:
    """Block has the smaller integrated variance at each size, and the two end close."""
    name = "conditional_block_size"
    last = results.rows(
        f"contrasts/{name}", estimator="diag", versus="block", scope="integrated"
    ).nlargest(1, "block_size")
    ratio = last["log_variance_ratio"]
    close = between(ratio, last["log_variance_ratio_se"], high=np.log(CLOSE))
    ending = Finding(
        close,
        f"With groups of {last['block_size'].item()}, diag's is {np.exp(ratio.item()):.2f} times "
        "block's.",
    )
    return both(beats(results, name, ["block"], ["diag"], "variance", scope="integrated"), ending)


@AREA.claim("Averaging lowers the best bandwidth", "Figure 9 (fig:MISE_vs_h)", of_a_figure=True)
def smaller_bandwidth(results: Results) -> Finding:
    """At each frequency, block and diag have their least MISE at a smaller bandwidth than naive."""
    h, se = (
        results.grid("tables/best_bandwidths", v, "omega", estimator=["naive", "block", "diag"])
        for v in ("bandwidth", "log_se")
    )
    ratio = h[["block", "diag"]].to_numpy() / h[["naive"]].to_numpy()
    errors = se[["block", "diag"]].to_numpy() + se[["naive"]].to_numpy()
    return Finding(
        between(np.log(ratio), errors, high=0),
        f"The best bandwidths of block and diag are {span(ratio, '.0%')} of naive's.",
    )


@AREA.claim(
    "A higher frequency lowers the best bandwidth", "Figure 9 (fig:MISE_vs_h)", of_a_figure=True
)
def bandwidth_and_frequency(results: Results) -> Finding:
    """For each estimator, the best bandwidth's log-log slope against the frequency is negative."""
    rows = results.rows("tables/best_bandwidths")
    found, se = slopes(
        rows.assign(bandwidth_se=rows["bandwidth"] * rows["log_se"]), "omega", "bandwidth"
    )
    return Finding(
        between(found, se, high=0),
        f"Doubling the frequency lowers the best bandwidth by {span(1 - 2**found, '.0%')}.",
    )


@AREA.claim(
    "The gain from averaging fades at large bandwidths",
    "Figure 9 (fig:MISE_vs_h)",
    of_a_figure=True,
)
def gain_fades(results: Results) -> Finding:
    """At each frequency, naive's MISE over block's is less at the largest bandwidth than the
    smallest."""
    rows = results.rows(
        "contrasts/bandwidth_precise", estimator="naive", versus="block", scope="integrated"
    )
    first, last = (rows[rows["bandwidth"] == h] for h in rows["bandwidth"].agg(["min", "max"]))
    gains = [side["log_mse_ratio"].to_numpy() for side in (first, last)]
    se = first["log_mse_ratio_se"].to_numpy() + last["log_mse_ratio_se"].to_numpy()
    evidence = (
        f"Naive's error is {span(np.exp(gains[0]), '.1f')} times block's at our smallest "
        f"bandwidth, and {span(np.exp(gains[1]), '.1f')} times at our largest."
    )
    return Finding(between(gains[1] - gains[0], se, high=0), evidence)


def bandwidth_falls_with(results: Results, grown: str, fixed: str, words: str) -> Finding:
    rows = results.rows("tables/best_bandwidths_by_size", estimator="block")
    rows = rows[rows[fixed] == rows[fixed].min()].sort_values(grown)
    if len(rows) < 2:
        raise Untestable(f"two values of {grown} in the experiment bandwidth_sizes")
    small, large = rows.iloc[0], rows.iloc[-1]
    change = np.log(large["bandwidth"] / small["bandwidth"])
    return Finding(
        between(change, np.hypot(small["log_se"], large["log_se"]), high=0),
        f"As {words} from {small[grown]} to {large[grown]}, block's best bandwidth goes from "
        f"{small['bandwidth']:.2f} to {large['bandwidth']:.2f}.",
    )


@AREA.claim("The best bandwidth falls with the block size", "Section 4.2.2")
def bandwidth_and_block_size(results: Results) -> Finding:
    """Block's MISE is least at a smaller bandwidth for the larger of two sizes."""
    return bandwidth_falls_with(results, "block_size", "n", "the groups grow")


@AREA.claim("The best bandwidth falls with the sample size", "Section 4.2.1")
def bandwidth_and_sample_size(results: Results) -> Finding:
    """Block's MISE is least at a smaller bandwidth for the larger of two samples."""
    return bandwidth_falls_with(results, "n", "block_size", "n grows")
