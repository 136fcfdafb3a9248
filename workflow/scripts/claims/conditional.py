"""Claims about the conditional estimators: the paper's sections 3 and 4.2, and its appendix."""

import numpy as np
import pandas as pd

from scripts.claims.results import AVERAGED, Results, slopes
from scripts.claims.simulations import beats, both
from scripts.claims.variances import is_normal, limit
from scripts.claims.verdicts import (
    CLOSE,
    LIMIT_VARIANCE,
    RESOLUTION,
    SLOPE,
    Finding,
    between,
    claim,
    span,
    zero,
)


def interior(results: Results) -> pd.DataFrame:
    rows = results.rows("checks/conditional_normality", scope="point")
    return rows[(rows["z"] >= rows["bandwidth"]) & (rows["z"] <= 1 - rows["bandwidth"])]


def matches(rows: pd.DataFrame, predicted: pd.Series) -> tuple[str, pd.Series]:
    ratio = rows["variance"] / predicted
    se = rows["variance_se"] / np.minimum(predicted, rows["variance"])
    return between(ratio, se, 1 - LIMIT_VARIANCE, 1 + LIMIT_VARIANCE), ratio


@claim("The conditional estimators are asymptotically normal", "Theorem 8 (th:varconditional)")
def normality(results: Results) -> Finding:
    """At interior points, the standardised errors' distribution is within 0.025 of the normal."""
    verdict, evidence = is_normal(results, "conditional_normality", interior_only=True)
    rows = interior(results)
    bias = (rows["bias"].abs() / rows["variance"] ** 0.5).max()
    return Finding(
        verdict,
        f"{evidence} The smoothing bias, which vanishes only in the limit, is up to "
        f"{bias:.2f} standard deviations.",
    )


@claim(
    "The conditional estimators' asymptotic variance is as printed", "Theorem 8 (th:varconditional)"
)
def variance(results: Results) -> Finding:
    """At interior points, each simulated variance is within 15% of the theorem's."""
    inside, everywhere = (
        interior(results),
        results.rows("checks/conditional_normality", scope="point"),
    )
    verdict, ratio = matches(inside, inside["theorem"])
    edge = everywhere.drop(inside.index)
    evidence = f"Simulated over printed variance: {span(ratio)}."
    if len(edge):
        evidence += (
            f" At the edge, which the theorem excludes: {span(edge['variance'] / edge['theorem'])}."
        )
    return Finding(verdict, evidence)


@claim(
    "Estimates at different points are asymptotically independent", "Theorem 8 (th:varconditional)"
)
def independence(results: Results) -> Finding:
    """No correlation between neighbouring points differs from zero, and one of 0.1 would show."""
    rows = results.rows("tables/quantiles_of_conditional_normality", probability=0.5).dropna(
        subset="correlation"
    )
    verdict = zero(rows["correlation"], rows["replications"] ** -0.5, RESOLUTION)
    return Finding(verdict, f"The correlations are {span(rows['correlation'], '.3f')}.")


@claim(
    "The limit law is the unconditional one times the integral of K^2 over f",
    "Remark 9, after Theorem 8",
)
def scale_factor(results: Results) -> Finding:
    """At interior points, each simulated variance is within 15% of what that factor implies."""
    rows = interior(results)
    verdict, ratio = matches(rows, rows["theorem"] * rows["roughness"])
    evidence = (
        f"Simulated over implied variance: {span(ratio)}. The factor scales the variance, so "
        "the law takes its root."
    )
    return Finding(verdict, evidence)


@claim("For large blocks the conditional variances have the unconditional limits", "Corollary 10")
def large_blocks(results: Results) -> Finding:
    """It follows from Theorem 8 and Corollary 7, so both must hold."""
    return both(variance.decide(results), limit(results, "large_blocks"))


@claim("Averaging leaves the conditional bias unchanged", "Section 4.2")
def equal_biases(results: Results) -> Finding:
    """No bias differs from naive's, and a difference of 0.02 would have shown."""
    rows = results.rows(
        "contrasts/conditional_block_size", estimator=AVERAGED, versus="naive", scope="point"
    )
    gap, se = rows["bias_difference"], rows["bias_difference_se"]
    evidence = (
        f"The largest of {len(rows)} differences is {(gap / se).abs().max():.1f} standard errors."
    )
    return Finding(zero(gap, se, 0.02), evidence)


@claim("The integrated variance falls as 1/n", "Figure 7 (fig:fig_IVAR_CKT_n)")
def inverse_to_n(results: Results) -> Finding:
    """Each estimator's log-log slope is within 0.25 of -1."""
    found, se = slopes(
        results.rows("checks/conditional_sample_size", scope="integrated"), "n", "variance"
    )
    return Finding(between(found, se, -1 - SLOPE, -1 + SLOPE), f"The slopes are {span(found)}.")


@claim(
    "Estimates at the edges vary more than in the middle",
    "Figure 10 (fig:MSE_vs_dim_conditional_wholegrid)",
)
def edges(results: Results) -> Finding:
    """For each estimator and n, the variance at z = 0 and at z = 1 exceeds that at z = 0.5."""
    ends, middle = (results.rows("checks/conditional_sample_size", z=z) for z in ([0, 1], 0.5))
    rows = ends.merge(middle, on=["n", "estimator"], suffixes=("", "_middle"))
    ratio = rows["variance"] / rows["variance_middle"]
    se = np.hypot(
        rows["variance_se"] / rows["variance"], rows["variance_se_middle"] / rows["variance_middle"]
    )
    return Finding(between(np.log(ratio), se, low=0), f"Edge over middle: {span(ratio)}.")


@claim(
    "Averaging lowers the conditional variance at every point",
    "Abstract; Figure 11 (fig:MSE_vs_dim_conditional_gauss)",
)
def averaging_helps(results: Results) -> Finding:
    """Each averaging has a smaller simulated variance than naive, at each size and point."""
    return beats(results, "conditional_block_size", AVERAGED, ["naive"], "variance", scope="point")


@claim(
    "Conditional block and diag reach one limit, block a little sooner",
    "Figure 11 (fig:MSE_vs_dim_conditional_gauss)",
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
        f"At size {last['block_size'].item()}, diag over block is {np.exp(ratio.item()):.2f}.",
    )
    return both(beats(results, name, ["block"], ["diag"], "variance", scope="integrated"), ending)


@claim("Averaging lowers the best bandwidth", "Figure 9 (fig:MISE_vs_h)")
def smaller_bandwidth(results: Results) -> Finding:
    """At each frequency, block and diag have their least MISE at a smaller bandwidth than naive."""
    h, se = (results.grid("tables/best_bandwidths", v, "omega") for v in ("bandwidth", "log_se"))
    ratio = h[["block", "diag"]].to_numpy() / h[["naive"]].to_numpy()
    errors = se[["block", "diag"]].to_numpy() + se[["naive"]].to_numpy()
    return Finding(
        between(np.log(ratio), errors, high=0),
        f"Their best bandwidths are {span(ratio)} times naive's.",
    )


@claim("A higher frequency lowers the best bandwidth", "Figure 9 (fig:MISE_vs_h)")
def bandwidth_and_frequency(results: Results) -> Finding:
    """For each estimator, the best bandwidth's log-log slope against the frequency is negative."""
    rows = results.rows("tables/best_bandwidths")
    found, se = slopes(
        rows.assign(bandwidth_se=rows["bandwidth"] * rows["log_se"]), "omega", "bandwidth"
    )
    return Finding(between(found, se, high=0), f"The slopes are {span(found)}.")


@claim("The gain from averaging fades at large bandwidths", "Figure 9 (fig:MISE_vs_h)")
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
        f"Naive over block falls from {span(np.exp(gains[0]), '.1f')}, down to "
        f"{span(np.exp(gains[1]), '.1f')}."
    )
    return Finding(between(gains[1] - gains[0], se, high=0), evidence)
