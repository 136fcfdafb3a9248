"""Claims about large blocks, and about which estimator is best: the paper's sections 2.4 and 6."""

from typing import Any

import numpy as np
import pandas as pd

from scripts.claims.results import AVERAGED, Results, slopes
from scripts.claims.variances import CONSTANT_BLOCK, ROUNDING, near_limit
from scripts.claims.verdicts import Area, Finding, between, exactly, is_close, listed, span

AREA = Area("variances", "Limits and rankings")
LIMITS = "tables/uneven_limits"


def far(results: Results) -> pd.DataFrame:
    """The exact n Var for very large blocks and n, by design and estimator."""
    return results.grid(LIMITS, "far", "design", estimator=AVERAGED)


@AREA.claim(
    "The variances' limits for large blocks are as printed, except that given the drawn pairs",
    "Corollary 7 (corollary:uncond)",
    given=CONSTANT_BLOCK,
    rests_on=["experiments.large_blocks"],
)
def large_block_limits(results: Results) -> Finding:
    """With large blocks and a large n, each simulated variance is within 15% of its limit. In
    groups that are not exchangeable, each exact one is within 1%."""
    facts = results.facts("facts/identities")
    limits = {name: found["printed"] for name, found in facts["large_blocks"].items()}
    taus = dict(zip(("tau11", "tau22", "tau12"), facts["taus"], strict=True))
    rows = results.rows("checks/large_blocks", estimator=list(limits), **taus)
    cases, ratio = near_limit(rows, rows["estimator"].map(limits) / rows["n"])
    uneven = results.rows(LIMITS).eval("far / printed")
    exact = results.if_simulation_agrees(LIMITS, exactly(is_close(uneven, 1.01)))
    return Finding(
        np.concatenate([cases, exact]),
        f"With groups of {span(rows['block_size'], 'd')} and n = {span(rows['n'], 'd')}, the "
        f"simulated variances are {span(ratio)} times the printed limits. For groups that are not "
        f"exchangeable, the exact ones are {span(uneven)} times.",
    )


@AREA.claim(
    "Where such a limit is zero, the variance falls faster than 1/n",
    "Corollary 7",
    rests_on=["experiments.degenerate"],
)
def faster_when_degenerate(results: Results) -> Finding:
    """As n and the block grow together, each simulated variance has a log-log slope below −1."""
    found, se = slopes(results.rows("checks/degenerate", estimator=AVERAGED), "n", "variance")
    return Finding(
        between(found, se, high=-1),
        "Where one group's columns are independent, the variances fall with slopes of "
        f"{span(found)}.",
    )


@AREA.claim(
    "For large blocks, block, diag and random have similar asymptotic variances",
    "Section 6",
    given=CONSTANT_BLOCK,
    kind="wording",
)
def one_limit(results: Results) -> Finding:
    """In each model, the largest of the three exact limits is close to the smallest."""
    limits, taus = far(results)[["block", "diag", "random"]], results.rows(LIMITS).iloc[0]
    wide = limits.loc["wide"]
    return Finding(
        results.if_simulation_agrees(
            LIMITS, exactly(is_close(limits.max(axis=1) / limits.min(axis=1)))
        ),
        f"Take Gaussian groups with tau {taus['tau12']} between and {taus['tau11']} within the "
        "first. Let the second be four times as large, with tau "
        f"{taus['tau_clique']} among its last three quarters and {taus['tau22']} otherwise. Then n "
        f"times the variance tends to {wide['block']:.3f} for block and "
        f"{wide['diag']:.3f} for diag.",
    )


@AREA.claim(
    "The limit is the same if only part of the row or the diagonal is averaged",
    "Sections 2.4 and 3",
    given=CONSTANT_BLOCK,
    kind="wording",
)
def part_of_the_pairs(results: Results) -> Finding:
    """The exact limit with half of the pairs is close to that with all of them."""
    whole, half = (far(results).loc[name, ["row", "diag"]] for name in ("square", "square, half"))
    taus = results.rows(LIMITS).iloc[0]
    return Finding(
        results.if_simulation_agrees(LIMITS, exactly(is_close(half / whole))),
        f"Take Gaussian groups of one size, with tau {taus['tau12']} between, {taus['tau11']} "
        f"within the first, {taus['tau_clique']} among the last half of the second and "
        f"{taus['tau22']} otherwise. Then n times the variance tends to {whole['diag']:.3f} for "
        f"the whole diagonal and {half['diag']:.3f} for its first half.",
    )


@AREA.claim(
    "Every averaging improves on one pair",
    "Abstract; Sections 3 and 6",
    given=CONSTANT_BLOCK,
    kind="wording",
)
def beats_one_pair(results: Results) -> Finding:
    """In each model, no averaging's variance exceeds the mean of the single pairs' variances."""
    exact = results.grid("tables/shuffling", "exact", "model")
    example, setting = (
        exact.loc["absolute values"],
        results.rows("tables/shuffling", model="absolute values").iloc[0],
    )
    holds = exact[AVERAGED].le(exact["naive"], axis=0)
    return Finding(
        results.if_simulation_agrees("tables/shuffling", exactly(holds)),
        "Let the first group be independent and uniform on (−1, 1), and each column of the second "
        "the absolute value of the very first column, plus a little noise. All taus between are 0. "
        f"With groups of {setting['b1']} and n = {setting['n']}, n times the variance is "
        f"{example['row']:.2f} for row, and {example['naive']:.2f} for one pair on average.",
    )


@AREA.claim(
    "Among the conditional estimators, block has the best performance",
    "Section 6",
    given=CONSTANT_BLOCK,
    kind="wording",
)
def block_is_best(results: Results) -> Finding:
    """In no model does another estimator have a smaller exact asymptotic variance. By Theorem 8,
    that of the law given the covariate decides."""
    table = results.by_estimator("tables/uneven_groups", scope="limit")
    others = table[["naive", "row", "diag", "random"]]
    ratio, settings = table["block"] / others.min(axis=1), results.facts("designs/uneven_groups")
    worst: Any = ratio[table["family"] == "clique"].idxmax()
    sizes = settings["settings"]
    return Finding(
        results.if_simulation_agrees("checks/uneven_groups", exactly(ratio <= 1 + ROUNDING)),
        f"Take Gaussian groups of {sizes['b1']} and {sizes['b2']}, with tau {sizes['tau12']} "
        f"between and {sizes['tau11']} within the first. In the second, let the last "
        f"{sizes['clique']} columns have tau {table['tau_clique'][worst]} with each other, and "
        f"all other pairs {sizes['tau22']}. Block then has {ratio[worst]:.2f} times the "
        f"asymptotic variance of {others.loc[worst].idxmin()}.",
    )


@AREA.claim(
    "The diagonal is preferable to both the row and random pairs, with a covariate or without",
    "Sections 2.4 and 6",
    given=CONSTANT_BLOCK,
    kind="wording",
)
def diag_is_always_preferable(results: Results) -> Finding:
    """In each model, diag's exact limit for large blocks is the least of the three."""
    limits, taus = far(results), results.rows(LIMITS).iloc[0]
    holds = limits["diag"] <= 1.01 * limits[["row", "random"]].min(axis=1)
    example = limits.loc["wide, clique first"]
    return Finding(
        results.if_simulation_agrees(LIMITS, exactly(holds)),
        f"Take Gaussian groups with tau {taus['tau12']} between and {taus['tau11']} within the "
        "first. Let the second be four times as large, with tau "
        f"{taus['tau_clique']} among its first three quarters and {taus['tau22']} otherwise. Then "
        f"n times the variance tends to {example['diag']:.3f} for diag and "
        f"{example['random']:.3f} for random.",
    )


@AREA.claim(
    "The diagonal performs best among the cheap estimators",
    "Section 6",
    hedge="in most examples",
)
def diag_is_preferable(results: Results) -> Finding:
    """It has the least exact variance of the three, in a Gaussian model with exchangeable groups,
    or with random taus within the groups."""
    even = results.by_estimator("tables/estimator_map")
    uneven = results.by_estimator("tables/uneven_groups", family="random", scope="limit")
    even_wins, uneven_wins = (
        models["diag"] <= models[["row", "random"]].min(axis=1) * (1 + ROUNDING)
        for models in (even, uneven)
    )
    by_size = [
        f"{wins.sum():,} of {len(wins):,} with exchangeable groups of {size}"
        for size, wins in even_wins.groupby(even["block_size"])
    ]
    others = f"{uneven_wins.sum():,} of {len(uneven):,} with small groups that are not exchangeable"
    return Finding(
        exactly([*even_wins, *uneven_wins]),
        "Among our Gaussian models, diag is the best cheap estimator in "
        f"{listed([*by_size, others])}.",
    )
