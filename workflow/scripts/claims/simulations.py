"""Claims about the unconditional simulations: the paper's section 4.1."""

from typing import Any

import numpy as np
import pandas as pd

from scripts.claims.results import AVERAGED, ESTIMATORS, Results, slopes
from scripts.claims.verdicts import (
    SLOPE,
    Area,
    Finding,
    Untestable,
    between,
    exactly,
    is_close,
    number,
    span,
)

AREA = Area("simulations", "Simulations")
TAUS = ["tau11", "tau22", "tau12"]


def describing(figure: str, experiment: str) -> dict[str, Any]:
    return {"source": figure, "of_a_figure": True, "rests_on": [f"experiments.{experiment}"]}


BY_N = describing("Figure 2 (fig:MSE_n)", "sample_size")
BY_SIZE = describing("Figure 4 (fig:MSE_vs_dim_unconditional)", "block_size")
BY_TAUS = describing("Figures 5 and 14 (fig:MSE_tau_reduced, MSEtau)", "taus")
PRINTED_GENERATORS = 5

AREA.identity(
    "Averaging lowers the error at every n and under each generator, and block lowers it most",
    "Figure 2; Figure 4; Figure 6",
    "The groups of those experiments are exchangeable. All pairs then have one variance, and block "
    "is the mean of any other averaging over the orders of the columns.",
)


@AREA.claim("The mean squared error falls as 1/n", **BY_N)
def mse_inverse_to_n(results: Results) -> Finding:
    """Each estimator's log-log slope is within 0.25 of −1."""
    found, se = slopes(results.rows("checks/sample_size"), "n", "mse")
    return Finding(
        between(found, se, -1 - SLOPE, -1 + SLOPE),
        f"On logarithmic axes the errors fall with slopes of {span(found)}.",
    )


@AREA.claim("The 1/n law is accurate for small samples too", **BY_N)
def accurate_for_small_n(results: Results) -> Finding:
    """At each n of our grid, the exact variance is close to the asymptotic one."""
    rows = results.rows("checks/sample_size")
    ratio = rows["exact"] / rows["asymptotic"]
    close = is_close(ratio).groupby(rows["n"]).all()
    later = f"from n = {close.idxmax()} on" if close.any() else "at none of our sizes"
    return Finding(
        results.if_simulation_agrees("checks/sample_size", exactly(close)),
        f"The variances are close to that law {later}, and at n = {rows['n'].min()} they are "
        f"{span(ratio[rows['n'] == rows['n'].min()], '.1f')} times as large.",
    )


def over_block(results: Results, experiment: str, index: str, estimator: str) -> pd.Series:
    exact = results.grid(f"checks/{experiment}", "exact", index, estimator=["block", estimator])
    return exact[estimator] / exact["block"]


@AREA.claim("Diag is close behind block at every n", **BY_N)
def diag_follows_block(results: Results) -> Finding:
    """At each n, the two exact variances are close."""
    ratio = over_block(results, "sample_size", "n", "diag")
    return Finding(
        results.if_simulation_agrees("checks/sample_size", exactly(is_close(ratio))),
        f"The variance of diag exceeds that of block by {span(ratio - 1, '.0%')}.",
    )


@AREA.claim("The gain levels off as the blocks grow", **BY_SIZE)
def gain_levels_off(results: Results) -> Finding:
    """At our largest size, each exact variance is close to its large-block limit."""
    exact, limit = (
        results.grid("checks/block_size", v, "block_size", estimator=AVERAGED)
        for v in ("exact", "large_block")
    )
    ratio = exact.iloc[-1] / limit.iloc[-1]
    return Finding(
        results.if_simulation_agrees("checks/block_size", exactly(is_close(ratio))),
        f"With groups of {exact.index[-1]}, the variances are within "
        f"{(ratio - 1).abs().max():.0%} of their limits.",
    )


def lags_behind(results: Results, estimator: str) -> Finding:
    ratio = over_block(results, "block_size", "block_size", estimator)
    return Finding(
        results.if_simulation_agrees("checks/block_size", exactly(~is_close(ratio.iloc[-1]))),
        f"With groups of {ratio.index[-1]}, {estimator} has {ratio.iloc[-1]:.2f} times the "
        "variance of block.",
    )


@AREA.claim("For large blocks, row does considerably worse than block", **BY_SIZE)
def row_lags_behind(results: Results) -> Finding:
    """At our largest size, its exact variance is not close to block's."""
    return lags_behind(results, "row")


@AREA.claim("For large blocks, random does considerably worse than block", **BY_SIZE)
def random_goes_with_row(results: Results) -> Finding:
    """At our largest size, its exact variance is not close to block's."""
    return lags_behind(results, "random")


@AREA.claim("Diag stays within 1.5 times of block", **BY_SIZE)
def diag_within_half(results: Results) -> Finding:
    """At each size, the ratio of the exact variances is under 1.5."""
    ratio = over_block(results, "block_size", "block_size", "diag")
    return Finding(
        results.if_simulation_agrees("checks/block_size", exactly(ratio < 1.5)),
        f"Of our sizes, diag is furthest from block with groups of {ratio.idxmax()}, at "
        f"{ratio.max():.2f} times its variance.",
    )


@AREA.claim("Diag nears block as the blocks grow", **BY_SIZE)
def diag_nears_block(results: Results) -> Finding:
    """Over the larger half of our sizes, the ratio of the exact variances falls at each step."""
    ratio = over_block(results, "block_size", "block_size", "diag")
    later = ratio.iloc[(len(ratio) - 1) // 2 :]
    return Finding(
        results.if_simulation_agrees("checks/block_size", exactly(np.diff(later) < 0)),
        f"The ratio goes from {later.iloc[0]:.2f} with groups of {later.index[0]} to "
        f"{later.iloc[-1]:.2f} with groups of {later.index[-1]}.",
    )


@AREA.claim(
    "The estimators keep one order for all values of the taus",
    given="n = 16 and groups of 4",
    **BY_TAUS,
)
def one_order(results: Results) -> Finding:
    """The exact variances have the same order in each setting that gives a distribution."""
    exact = results.grid("checks/taus", "exact", TAUS)[ESTIMATORS]
    orders = exact.apply(lambda row: ", ".join(row.sort_values().index), axis=1)
    counts = orders.value_counts()
    usual = counts.index[0]
    evidence = f"Best first, the order is {usual} in {counts.iloc[0]} of {len(exact)} settings."
    if len(counts) > 1:
        other = orders[orders == counts.index[-1]]
        first, second, across = map(number, other.index[-1])
        ends = (orders.str.startswith("block") & orders.str.endswith("naive")).sum()
        evidence += (
            f" With taus {first} and {second} within and {across} between, it is {other.iloc[0]}. "
            f"Block is first and naive last in {ends}."
        )
    return Finding(results.if_simulation_agrees("checks/taus", exactly(orders == usual)), evidence)


@AREA.claim("With taus of 0.9 within, all estimators perform alike", **BY_TAUS)
def alike_at_high_taus(results: Results) -> Finding:
    """At each tau between, the largest exact variance is close to the smallest."""
    exact = results.grid("checks/taus", "exact", TAUS, tau11=0.9, tau22=0.9)
    ratio = exact.max(axis=1) / exact.min(axis=1)
    return Finding(
        results.if_simulation_agrees("checks/taus", exactly(is_close(ratio))),
        f"The largest variance is typically {ratio.median():.2f} times the smallest, and at most "
        f"{ratio.max():.2f} times, where the tau between is "
        f"±{number(abs(ratio.index[int(ratio.argmax())][2]))}.",
    )


@AREA.claim(
    "The five generators define distributions",
    "Section 4.1.4 (fig:Var_gen)",
    kind="wording",
    rests_on=["experiments.generators"],
)
def generators_exist(results: Results) -> Finding:
    """Each, as printed, integrates to a finite mass."""
    design = results.facts("designs/generators")
    printed = [case for case in design["cases"] if "radius" not in case]
    if len(printed) != PRINTED_GENERATORS:
        raise Untestable(f"each of the paper's {PRINTED_GENERATORS} generators without a radius")
    refused = [entry["cell"] for entry in design["left_out"]]
    size = 2 * design["settings"].get("block_size", 0)
    return Finding(
        exactly(not refused),
        f"In dimension {size}, which the paper's previous experiment uses, {len(refused)} of its "
        f"{len(printed)} generators are not integrable.",
    )
