"""Claims about the unconditional simulations: the paper's section 4.1."""

from typing import Any

import numpy as np

from scripts.claims.results import AVERAGED, ESTIMATORS, Results, slopes
from scripts.claims.verdicts import (
    SLOPE,
    Area,
    Finding,
    between,
    both,
    exactly,
    is_close,
    listed,
    number,
    span,
)

AREA = Area("simulations", "Simulations")
TAUS = ["tau11", "tau22", "tau12"]
BY_N: dict[str, Any] = {"source": "Figure 2 (fig:MSE_n)", "of_a_figure": True}
BY_SIZE: dict[str, Any] = {"source": "Figure 4 (fig:MSE_vs_dim_unconditional)", "of_a_figure": True}
BY_TAUS = "Figures 5 and 14 (fig:MSE_tau_reduced, MSEtau)"


def beats(
    results: Results,
    experiment: str,
    better: list[str],
    worse: list[str],
    measure: str = "mse",
    **wanted: str,
) -> Finding:
    """Paired on the same samples, in each cell."""
    rows = results.rows(f"contrasts/{experiment}", estimator=better, versus=worse, **wanted)
    ratio, se = rows[f"log_{measure}_ratio"], rows[f"log_{measure}_ratio_se"]
    who = "The averagings have" if better == AVERAGED else f"{listed(better).capitalize()} has"
    what = "error" if measure == "mse" else measure
    return Finding(
        between(ratio, se, high=0),
        f"{who} {span(np.exp(ratio), '.0%')} of the {what} of {listed(worse)}.",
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
        results.if_simulation_agrees("sample_size", exactly(close)),
        f"The variances are close to that law {later}, and at n = {rows['n'].min()} they are "
        f"{span(ratio[rows['n'] == rows['n'].min()], '.1f')} times as large.",
    )


@AREA.claim("Averaging lowers the error at every n", **BY_N)
def averaging_helps_at_every_n(results: Results) -> Finding:
    """Each averaging has a smaller simulated error than naive, at each n."""
    return beats(results, "sample_size", AVERAGED, ["naive"])


@AREA.claim("Block is best, and diag is close behind", **BY_N)
def diag_follows_block(results: Results) -> Finding:
    """At each n the exact variances put block first and diag second, and the two are close."""
    exact = results.grid("checks/sample_size", "exact", "n")
    ratio = exact["diag"] / exact["block"]
    second = exact["diag"] < exact[["naive", "row", "random"]].min(axis=1)
    return Finding(
        results.if_simulation_agrees(
            "sample_size", exactly((ratio > 1) & is_close(ratio) & second)
        ),
        f"The variance of diag exceeds that of block by {span(ratio - 1, '.0%')}.",
    )


@AREA.claim("The gain grows with the block size, then levels off", **BY_SIZE)
def gain_levels_off(results: Results) -> Finding:
    """Each exact variance falls with the size, and ends close to its large-block limit."""
    exact, limit = (
        results.grid("checks/block_size", v, "block_size", estimator=AVERAGED)
        for v in ("exact", "large_block")
    )
    ratio = exact.iloc[-1] / limit.iloc[-1]
    holds = (exact.diff().iloc[1:] < 0).all() & is_close(ratio)
    return Finding(
        results.if_simulation_agrees("block_size", exactly(holds)),
        f"With groups of {exact.index[-1]}, the variances are within "
        f"{(ratio - 1).abs().max():.0%} of their limits.",
    )


@AREA.claim("For large blocks, row and random do considerably worse than block", **BY_SIZE)
def random_goes_with_row(results: Results) -> Finding:
    """At our largest size, neither one's exact variance is close to the block estimator's."""
    exact = results.grid("checks/block_size", "exact", "block_size")
    ratio = exact.iloc[-1] / exact["block"].iloc[-1]
    return Finding(
        results.if_simulation_agrees("block_size", exactly(~is_close(ratio[["row", "random"]]))),
        f"With groups of {exact.index[-1]}, row has {ratio['row']:.2f} times the variance of block "
        f"and random {ratio['random']:.2f} times.",
    )


@AREA.claim("Diag stays within 1.5 times of block, and nears it as blocks grow", **BY_SIZE)
def diag_within_half(results: Results) -> Finding:
    """The exact ratio is always under 1.5, and peaks in the smaller half of the sizes."""
    exact = results.grid("checks/block_size", "exact", "block_size", estimator=["block", "diag"])
    ratio = exact["diag"] / exact["block"]
    holds = ratio.max() < 1.5 and ratio.argmax() < len(ratio) / 2
    return Finding(
        results.if_simulation_agrees("block_size", exactly(holds)),
        f"Diag is furthest from block with groups of {ratio.idxmax()}, at {ratio.max():.2f} times "
        "its variance.",
    )


@AREA.claim(
    "The estimators keep one order for all values of the taus",
    BY_TAUS,
    given="n = 16 and groups of 4",
    of_a_figure=True,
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
    return Finding(results.if_simulation_agrees("taus", exactly(orders == usual)), evidence)


@AREA.claim("With taus of 0.9 within, all estimators perform alike", BY_TAUS, of_a_figure=True)
def alike_at_high_taus(results: Results) -> Finding:
    """At each tau between, the largest exact variance is close to the smallest."""
    exact = results.grid("checks/taus", "exact", TAUS, tau11=0.9, tau22=0.9)
    ratio = exact.max(axis=1) / exact.min(axis=1)
    return Finding(
        results.if_simulation_agrees("taus", exactly(is_close(ratio))),
        f"The largest variance is typically {ratio.median():.2f} times the smallest, and at most "
        f"{ratio.max():.2f} times, where the tau between is "
        f"{number(abs(ratio.index[int(ratio.argmax())][2]))} in size.",
    )


@AREA.claim("The five generators define distributions", "Section 4.1.4 (fig:Var_gen)")
def generators_exist(results: Results) -> Finding:
    """Each, as printed, integrates to a finite mass."""
    design = results.facts("designs/generators")
    printed = [case for case in design["cases"] if "radius" not in case]
    refused = [entry["cell"] for entry in design["left_out"]]
    size = 2 * design["settings"].get("block_size", 0)
    return Finding(
        exactly(not refused),
        f"The paper names no dimension here. In the {size} of its previous experiment, "
        f"{len(refused)} of the {len(printed)} have no finite mass.",
    )


@AREA.claim(
    "Under each generator block is best and naive worst",
    "Figure 6 (fig:Var_gen)",
    hedge="mostly",
    of_a_figure=True,
)
def order_under_generators(results: Results) -> Finding:
    """In simulated error, block beats a cheap averaging, and an averaging beats naive."""
    return both(
        beats(results, "generators", ["block"], ["row", "diag", "random"]),
        beats(results, "generators", AVERAGED, ["naive"]),
    )
