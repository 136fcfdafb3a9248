"""Claims about computing time. The paper times pair-by-pair code, so that is what tests them."""

import numpy as np
import pandas as pd

from scripts.claims.results import Results, slopes
from scripts.claims.simulations import both
from scripts.claims.verdicts import CLOSE_TIME, TIME_SLOPE, Finding, between, claim, span

SIMILAR = np.log(CLOSE_TIME)


def largest(
    results: Results, experiment: str, x: str, count: int, code: str = "pair by pair"
) -> pd.DataFrame:
    """The last cells of a timing, where fixed costs matter least."""
    rows = results.rows(f"timings/{experiment}", code=code)
    return rows[rows[x].isin(np.unique(rows[x])[-count:])]


def grows_as(rows: pd.DataFrame, x: str, estimators: list[str], order: int) -> Finding:
    found, se = slopes(rows[rows["estimator"].isin(estimators)], x, "seconds")
    verdict = between(found, se, order - TIME_SLOPE, order + TIME_SLOPE)
    return Finding(verdict, f"The slope of {' and '.join(estimators)} is {span(found)}.")


def time_ratio(rows: pd.DataFrame, top: str, bottom: str, low: float, high: float) -> Finding:
    a, b = (rows.set_index("estimator").to_dict("index")[name] for name in (top, bottom))
    ratio = a["seconds"] / b["seconds"]
    se = np.hypot(a["seconds_se"] / a["seconds"], b["seconds_se"] / b["seconds"])
    return Finding(
        between(np.log(ratio), se, low, high),
        f"{top.title()} takes {ratio:.2f} times as long as {bottom}.",
    )


@claim("The block estimator saves no time over the full matrix", "Section 2.3")
def block_saves_nothing(results: Results) -> Finding:
    """With the fastest code for each, block takes at least a quarter of the time at the
    largest size."""
    rows = largest(results, "block_size", "block_size", 1, "blocktau")
    # Only half of the full matrix lies between the groups, hence a quarter and not a half.
    verdict, evidence = time_ratio(rows, "block", "naive", -2 * SIMILAR, np.inf)
    return Finding(
        verdict,
        f"{evidence} That is at block size {rows['block_size'].max()}: a block's total is "
        "a product of two sums of signs, so its cost is linear in p.",
    )


@claim("Time grows almost linearly in n", "Figure 3 (fig:meanRealtime_n)")
def linear_in_n(results: Results) -> Finding:
    """Over the five largest n, the log-log slope rounds to 1."""
    return grows_as(largest(results, "sample_size", "n", 5), "n", ["block", "diag"], 1)


@claim(
    "Pair by pair, block costs what naive does, and row and diag far less",
    "Abstract; Figure 3 (fig:meanRealtime_n)",
)
def two_classes(results: Results) -> Finding:
    """At the largest n, times within each pair are within a factor 2, and across them are not."""
    rows = largest(results, "sample_size", "n", 1)
    return both(
        time_ratio(rows, "block", "naive", -SIMILAR, SIMILAR),
        time_ratio(rows, "row", "diag", -SIMILAR, SIMILAR),
        time_ratio(rows, "diag", "block", -np.inf, -SIMILAR),
    )


@claim(
    "Conditional time grows as the square of n",
    "Figure 8 (fig:Comp_time_vs_timepoints_conditional)",
)
def quadratic_in_n(results: Results) -> Finding:
    """For the double sum over the two largest n, the log-log slope rounds to 2."""
    return grows_as(largest(results, "conditional_sample_size", "n", 2), "n", ["block"], 2)


@claim(
    "Conditional time is quadratic in the block size for block, and linear for diag",
    "Figure 12 (fig:Comp_time_vs_dim_conditional)",
)
def growth_in_block_size(results: Results) -> Finding:
    """Over the three largest sizes, the log-log slopes round to 2 and to 1."""
    rows = largest(results, "conditional_block_size", "block_size", 3)
    return both(
        grows_as(rows, "block_size", ["block"], 2), grows_as(rows, "block_size", ["diag"], 1)
    )
