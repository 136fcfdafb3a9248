"""Claims about the risk study: the paper's section 5."""

from collections.abc import Callable
from functools import wraps

import numpy as np
import pandas as pd

from scripts.claims.results import Results
from scripts.claims.verdicts import (
    INCONCLUSIVE,
    Area,
    Finding,
    Untestable,
    exactly,
    is_close,
    listed,
    number,
    span,
)

AREA = Area("risk", "Risk study")
AVERAGED = ["block", "row", "diag"]
# Prices get revised and firms vanish. With less of the paper's universe than this, no verdict.
LEAST_COVERAGE = 0.8
# "The same number", for tables printed to three figures from data that has since been revised.
SAME = 1.1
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
            return Finding(np.full(len(cases), INCONCLUSIVE), f"{few} {evidence}")
        return Finding(cases, evidence)

    return on_our_data


def unrepaired(results: Results, value: str, **wanted: float) -> pd.DataFrame:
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
    "The two forms of the tail function G are as printed", "Section 5.1 (eq:trEq)", kind="misprint"
)
def tail_function(results: Results) -> Finding:
    """For the Gaussian generator, both equal the normal tail."""
    g = results.facts("facts/identities")["gaussian_tail"]
    return Finding(
        exactly(np.isclose([g["first_printed"], g["second_printed"]], g["normal"])),
        f"For the normal law with p = {g['p']} and n = {g['n']}, the tail beyond {g['s']} is "
        f"{g['normal']:.3f}. The printed forms give {number(g['first_printed'], '.2f')} and "
        f"{number(g['second_printed'], '.2f')}, and the right ones {g['first_mended']:.3f} and "
        f"{g['second_mended']:.3f}.",
    )


@AREA.claim("Silverman's rule is as printed", "Section 5.2", kind="misprint")
def silverman(results: Results) -> Finding:
    """A bandwidth must fall as the sample grows."""
    rule = results.facts("facts/identities")["silverman"]
    (few, many), (before, after) = rule["n"], rule["printed"]
    evidence = (
        f"For a variance of 1, the printed bandwidth goes from {before:.2f} to {after:.2f} as n "
        f"grows from {few:,.0f} to {many:,.0f}."
    )
    return Finding(exactly(after < before), evidence)


@AREA.claim(
    "The printed VaRs follow from the printed quantiles",
    "Tables 1 and 2 (tab:quant, tab:VaR)",
    kind="misprint",
)
def tables_agree(results: Results) -> Finding:
    """For one matrix, a smaller quantile never has a larger VaR."""
    paper = results.rows("data/paper_tables", quantity=["quantile", "var"]).dropna(
        subset="bandwidth"
    )
    cells = paper.pivot_table(
        "value", ["estimator", "alpha", "bandwidth"], "quantity"
    ).reset_index()
    pairs = cells.merge(cells, on=["estimator", "alpha"])
    wrong = pairs[(pairs["quantile_x"] < pairs["quantile_y"]) & (pairs["var_x"] > pairs["var_y"])]
    shown = [
        f"For {w['estimator']} at {w['alpha']:.0%}, the quantile {w['quantile_x']:.2f} gives the "
        f"VaR {w['var_x']}, but {w['quantile_y']:.2f} gives {w['var_y']}."
        for w in wrong.to_dict("records")
    ]
    return Finding(exactly(wrong.empty), " ".join(shown) or f"All {len(cells)} cells are in order.")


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


@AREA.claim("The averagings give similar quantiles, at any bandwidth", "Table 1 (tab:quant)")
@about_euronext
def stable_quantiles(results: Results) -> Finding:
    """At each level, the largest of their quantiles is within 10% of the smallest."""
    q = unrepaired(results, "quantile")[AVERAGED].groupby("alpha")
    ratio = q.max().max(axis=1) / q.min().min(axis=1)
    return Finding(
        exactly(is_close(ratio, SAME)), f"Their quantiles differ by {span(ratio - 1, '.0%')}."
    )


@AREA.claim("Naive has higher quantiles, which vary more with the bandwidth", "Table 1 (tab:quant)")
@about_euronext
def naive_quantiles(results: Results) -> Finding:
    """Its quantile is the largest in every cell, and has the widest range at each level."""
    q = unrepaired(results, "quantile")
    ranges = q.groupby("alpha").agg(np.ptp)
    highest, widest = (table["naive"] > table[AVERAGED].max(axis=1) for table in (q, ranges))
    return Finding(
        exactly([*highest, *widest]),
        f"Naive's quantile is {span(q['naive'] / q['block'])} times block's. It is the highest in "
        f"{highest.sum()} of {len(highest)} cells, and varies most at {widest.sum()} of "
        f"{len(widest)} levels.",
    )


@AREA.claim("At 5% the averaged VaRs match the backtests, and naive does not", "Table 2 (tab:VaR)")
@about_euronext
def five_percent(results: Results) -> Finding:
    """Each averaged VaR is within 10% of the mean of the two empirical ones, and no
    naive one is."""
    observed = results.rows("tables/var_empirical", alpha=0.05)["var"].mean()
    ratio = unrepaired(results, "var", alpha=0.05) / observed
    holds = (
        is_close(ratio[AVERAGED].to_numpy(), SAME).all()
        and not is_close(ratio["naive"], SAME).any()
    )
    return Finding(
        exactly(holds),
        f"The averaged VaRs are {span(ratio[AVERAGED])} times the empirical one, and naive's "
        f"{span(ratio['naive'])} times.",
    )


@AREA.claim("At 10% every estimator overstates the VaR", "Table 2 (tab:VaR)")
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
