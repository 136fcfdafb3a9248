"""Claims about the paper's own 240 stocks, which need their prices: its section 5."""

from collections.abc import Callable
from functools import wraps
from typing import Any

import numpy as np
import pandas as pd

from scripts.claims.results import Results
from scripts.claims.verdicts import (
    Area,
    Finding,
    Untestable,
    exactly,
    is_close,
    left_open,
    listed,
    span,
)

AREA = Area(
    "risk",
    "The paper's stocks",
    needs="the prices of more of the paper's stocks",
    rests_on=["risk"],
)
AVERAGED = ["block", "row", "diag"]
# Prices get revised and firms vanish. With less of the paper's universe than this, no verdict.
LEAST_COVERAGE = 0.8
# "The same number", for tables printed to three figures from data that has since been revised.
SAME = 1.1
QUANTILES, VARS = "Table 1 (tab:quant)", "Table 2 (tab:VaR)"
Decide = Callable[[Results], Finding]


def about_euronext(decide: Decide) -> Decide:
    """On other prices the claim is not tested. Whether it carries over is a claim of its own."""

    @wraps(decide)
    def on_our_data(results: Results) -> Finding:
        source = results.facts("market/source")
        if source["kind"] != "euronext":
            raise Untestable("the prices of the paper's 240 stocks")
        cases, evidence = decide(results)
        used = len(results.facts("market/groups")["groups"])
        if used < LEAST_COVERAGE * source["listed"]:
            few = f"Only {used} of {source['listed']} stocks have prices."
            return Finding(left_open(cases), f"{few} {evidence}")
        return Finding(cases, evidence)

    return on_our_data


def unrepaired(results: Results, value: str, **wanted: Any) -> pd.DataFrame:
    names, index = ["naive", *AVERAGED], ["alpha", "bandwidth"]
    return results.grid(
        "tables/var_estimates", value, index, matrix="unrepaired", estimator=names, **wanted
    )


def empirical(results: Results, value: str, window: str) -> pd.Series:
    return results.rows("tables/var_empirical", window=window).set_index("alpha")[value]


def misses(results: Results, window: str) -> pd.DataFrame:
    counts = unrepaired(results, f"exceedances_{window}")
    return counts.sub(
        empirical(results, "expected_exceedances", window), axis=0, level="alpha"
    ).abs()


def naive_misses_most(results: Results, window: str) -> Finding:
    miss = misses(results, window)
    return Finding(
        exactly(miss["naive"] > miss[AVERAGED].max(axis=1)),
        f"Naive misses the expected count by {span(miss['naive'], '.0f')}, and the "
        f"averagings by {span(miss[AVERAGED], '.0f')}.",
    )


@AREA.claim(
    "The blocks between groups of stocks are mostly homogeneous",
    "Figure 1 (fig:clustering)",
    hedge="mostly",
    of_a_figure=True,
)
@about_euronext
def homogeneous_blocks(results: Results) -> Finding:
    """A tau between two groups is close to its block's mean."""
    fit = results.facts("market/block_fit")
    if not fit:
        raise Untestable("two groups")
    share = np.mean(close := is_close(np.maximum(fit["ratio_percentiles"], 1e-9)))
    evidence = f"{share:.0%} of the taus between groups are close to their block's mean."
    return Finding(exactly(close), evidence)


def quantiles_agree(results: Results, within: list[str]) -> Finding:
    q = unrepaired(results, "quantile")[AVERAGED].melt(ignore_index=False).groupby(within)["value"]
    ratio = q.max() / q.min()
    return Finding(
        exactly(is_close(ratio, SAME)), f"The quantiles differ by {span(ratio - 1, '.0%')}."
    )


@AREA.claim("The averagings give similar quantiles", QUANTILES)
@about_euronext
def similar_quantiles(results: Results) -> Finding:
    """At each level and bandwidth, the largest of their quantiles is within 10% of the smallest."""
    return quantiles_agree(results, ["alpha", "bandwidth"])


@AREA.claim("The averagings' quantiles hardly depend on the bandwidth", QUANTILES)
@about_euronext
def stable_quantiles(results: Results) -> Finding:
    """For each averaging and level, the largest quantile is within 10% of the smallest."""
    return quantiles_agree(results, ["alpha", "estimator"])


def naive_is_largest(table: pd.DataFrame, what: str) -> Finding:
    largest = table["naive"] > table[AVERAGED].max(axis=1)
    return Finding(
        exactly(largest),
        f"Naive's {what} is the largest in {largest.sum()} of {len(largest)} cases.",
    )


@AREA.claim("Naive has higher quantiles", QUANTILES)
@about_euronext
def naive_quantiles(results: Results) -> Finding:
    """Its quantile is the largest at each level and bandwidth."""
    return naive_is_largest(unrepaired(results, "quantile"), "quantile")


@AREA.claim("Naive's quantiles vary more with the bandwidth", QUANTILES)
@about_euronext
def naive_varies(results: Results) -> Finding:
    """At each level, its quantiles have the widest range."""
    return naive_is_largest(unrepaired(results, "quantile").groupby("alpha").agg(np.ptp), "range")


@AREA.claim("Naive has a larger Silverman's bandwidth", QUANTILES)
@about_euronext
def naive_bandwidth(results: Results) -> Finding:
    """At each level, its bandwidth is the largest."""
    return naive_is_largest(unrepaired(results, "h", bandwidth="silverman"), "bandwidth")


def over_empirical(results: Results) -> pd.DataFrame:
    observed = results.rows("tables/var_empirical", alpha=0.05)["var"].mean()
    return unrepaired(results, "var", alpha=0.05) / observed


@AREA.claim("At 5% the averaged VaRs match the empirical ones", VARS)
@about_euronext
def five_percent(results: Results) -> Finding:
    """Each is within 10% of the mean of the two empirical ones."""
    ratio = over_empirical(results)[AVERAGED].to_numpy()
    return Finding(
        exactly(is_close(ratio, SAME)), f"They are {span(ratio)} times the empirical VaR."
    )


@AREA.claim("At 5% naive overstates the VaR", VARS)
@about_euronext
def naive_overstates(results: Results) -> Finding:
    """At each bandwidth it is over 10% above the mean of the two empirical ones."""
    ratio = over_empirical(results)["naive"]
    return Finding(exactly(ratio > SAME), f"It is {span(ratio)} times the empirical VaR.")


@AREA.claim("At 10% every estimator overstates the VaR", VARS)
@about_euronext
def ten_percent(results: Results) -> Finding:
    """Each VaR exceeds both empirical ones."""
    observed = results.rows("tables/var_empirical", alpha=0.1)["var"].max()
    ratio = unrepaired(results, "var", alpha=0.1) / observed
    return Finding(
        exactly(ratio.to_numpy() > 1), f"The VaRs are {span(ratio)} times the larger empirical one."
    )


@AREA.claim(
    "Out of sample, naive's exceedances are furthest from the expected count",
    "Abstract; Table 3 (tab:exc1)",
)
@about_euronext
def backtest_exceedances(results: Results) -> Finding:
    """Naive misses by more than each averaging, at every level and bandwidth."""
    return naive_misses_most(results, "backtest")


@AREA.claim(
    "In sample, naive's exceedances are furthest from the expected count", "Table 4 (tab:exc2)"
)
@about_euronext
def estimation_exceedances(results: Results) -> Finding:
    """Naive misses by more than each averaging, at every level and bandwidth."""
    return naive_misses_most(results, "estimation")


@AREA.claim("No averaging is a clear winner", "Tables 3 and 4 (tab:exc1, tab:exc2)")
@about_euronext
def no_winner(results: Results) -> Finding:
    """Over both tables, none comes nearer the expected counts than the next by one standard
    deviation of a count, on average."""
    scaled = [
        misses(results, window).div(
            empirical(results, "expected_exceedances", window) ** 0.5, axis=0, level="alpha"
        )
        for window in ("backtest", "estimation")
    ]
    mean = pd.concat(scaled)[AVERAGED].mean().sort_values()
    return Finding(
        exactly(mean.iloc[1] - mean.iloc[0] < 1),
        f"{listed(list(mean.index)).capitalize()} miss by {listed([f'{x:.1f}' for x in mean])} "
        "standard deviations.",
    )


@AREA.claim(
    "The printed quantiles and VaRs can be recomputed", "Tables 1 and 2 (tab:quant, tab:VaR)"
)
@about_euronext
def printed_values(results: Results) -> Finding:
    """Each of ours is within 10% of the printed one."""
    rows = results.rows("tables/beside_the_paper", quantity=["quantile", "var"])
    ratio = rows["ours"] / rows["paper"]
    return Finding(
        exactly(is_close(ratio, SAME)),
        f"In {len(rows)} cells ours are {span(ratio)} times the paper's.",
    )
