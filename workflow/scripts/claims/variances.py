"""Claims about the unconditional estimators' variances: the paper's section 2.4."""

from typing import Any

import numpy as np
import pandas as pd

from scripts.claims.results import AVERAGED, Results, slopes
from scripts.claims.verdicts import (
    LIMIT_PROBABILITY,
    LIMIT_VARIANCE,
    RESOLUTION,
    Area,
    Cases,
    Finding,
    Untestable,
    between,
    exactly,
    number,
    span,
    zero,
)

AREA = Area("variances", "Variances")
ROUNDING, LARGE_BLOCK = 1e-9, 32
UNBIASED_IN = [
    "variance_gaussian",
    "variance_student",
    "sample_size",
    "generators",
    "nested_gumbel",
    "uneven_groups",
]
THEOREM, NORMALITY = "Theorem 4 {} (th:var)", "Corollary 6 (corollary:asympt_norm_uncond)"
CONSTANT_BLOCK = "a constant block, with any taus within the groups"

AREA.identity(
    "All five estimators are U-statistics of order two",
    "Lemma 3",
    "An average of U-statistics is one.",
)
AREA.identity(
    "Every averaging has at most the variance of one pair",
    "Abstract; Section 6",
    "The variance of a mean never exceeds the mean of the variances.",
)
AREA.identity(
    "The limits are the same if the groups grow at different rates, or only some pairs are used",
    "Section 2.4, after Corollary 7",
    "It is the same limit of the same formula.",
)
AREA.identity(
    "The limit law is degenerate if all taus are 1",
    "Corollary 6",
    "Every estimate is then 1.",
)


def theorem_part(results: Results, part: str, **wanted: str) -> Finding:
    rows = results.rows("tables/printed_formulas", part=f"theorem {part}", **wanted)
    return Finding(
        zero(rows["gap"], rows["gap_se"], RESOLUTION),
        f"In {len(rows)} settings the formula is {span(rows['printed'] / rows['simulated'])} times "
        "the simulated variance.",
    )


def with_smallest_example(results: Results, part: str, **wanted: str) -> Finding:
    cases, extent = theorem_part(results, part, **wanted)
    rows = results.rows("tables/printed_formulas", part=f"theorem {part}", **wanted)
    e = rows.sort_values(["b1", "b2", "n"], kind="stable").iloc[0]
    return Finding(
        cases,
        f"With groups of {e['b1']} and {e['b2']} and n = {e['n']}, the printed variance is "
        f"{e['printed']:.4f}, the right one {e['right']:.4f} and the simulated one "
        f"{e['simulated']:.4f}. {extent}",
    )


def near_limit(rows: pd.DataFrame, limit: pd.Series) -> tuple[Cases, pd.Series]:
    ratio = rows["variance"] / limit
    se = rows["variance_se"] / np.minimum(limit, rows["variance"])
    return between(ratio, se, 1 - LIMIT_VARIANCE, 1 + LIMIT_VARIANCE), ratio


@AREA.claim("All five estimators are unbiased", "Section 2.4, after Lemma 3", given=CONSTANT_BLOCK)
def unbiased(results: Results) -> Finding:
    """No bias differs from zero, and one of a tenth of a standard deviation would have shown."""
    checks = [results.rows(f"checks/{name}") for name in UNBIASED_IN]
    bias, se = (
        np.concatenate([c[k] / c["variance"] ** 0.5 for c in checks]) for k in ("bias", "bias_se")
    )
    return Finding(
        zero(bias, se, RESOLUTION),
        f"The largest of {len(bias)} simulated biases is {np.abs(bias / se).max():.1f} standard "
        "errors.",
    )


@AREA.claim("The row estimator's kernel is as printed", "Proof of Lemma 3", kind="misprint")
def row_kernel(results: Results) -> Finding:
    """On a sample, the kernel's mean equals the estimator."""
    kernels = results.facts("facts/identities")["kernels"]
    row = kernels["row"]
    return Finding(
        exactly(abs(row["printed"] - row["right"]) < ROUNDING),
        f"On a sample with groups of {kernels['b1']}, the printed kernel's mean is "
        f"{row['printed']:.2f} and the estimator {row['right']:.2f}.",
    )


@AREA.claim("Q is an integral of the copula", "Section 2.4 (eq:Q_copulaExpression)")
def q_from_copula(results: Results) -> Finding:
    """For a Gaussian copula, the integral equals the orthant probability up to rounding."""
    q = results.facts("facts/identities")["q_from_copula"]
    evidence = f"The integral is {q['printed']:.9f}, and the probability {q['right']:.9f}."
    return Finding(exactly(abs(q["printed"] - q["right"]) < ROUNDING), evidence)


@AREA.claim("The variance of one sample tau is as printed", THEOREM.format("(i)"))
def naive_variance(results: Results) -> Finding:
    """No simulated variance differs from the formula, and an error of 10% would have shown."""
    return theorem_part(results, "(i)")


@AREA.claim("The block estimator's variance is as printed", THEOREM.format("(ii)"))
def block_variance(results: Results) -> Finding:
    """As for part (i)."""
    return theorem_part(results, "(ii)")


@AREA.claim("The row estimator's variance is as printed", THEOREM.format("(iii)"))
def row_variance(results: Results) -> Finding:
    """As for part (i)."""
    return theorem_part(results, "(iii)")


@AREA.claim("The diagonal estimator's variance is as printed", THEOREM.format("(iv)"))
def diag_variance(results: Results) -> Finding:
    """As for part (i)."""
    return theorem_part(results, "(iv)")


@AREA.claim(
    "The random estimator's kernel, and so its variance given the drawn pairs, are as printed",
    "Proof of Lemma 3; Theorem 4 (v); Corollary 6; Corollary 7; Theorem 8; Corollary 10",
)
def variance_given_pairs(results: Results) -> Finding:
    """The kernel's mean equals the estimator. With a row or the diagonal as the drawn pairs, the
    variance is the simulated one, and each limit is the exact one."""
    cases, evidence = with_smallest_example(results, "(v)")
    facts = results.facts("facts/identities")
    kernel, far = facts["kernels"]["random"], facts["given_diagonal"]
    limits = results.rows("tables/printed_formulas", part="corollary (v)")
    ratios = [kernel["printed"] / kernel["right"], far["printed"] / far["right"]]
    ratios += list(limits["printed"] / limits["right"])
    return Finding(
        np.concatenate([cases, exactly(np.abs(np.array(ratios) - 1) < 0.01)]),
        f"{evidence} For large blocks the printed limit is {number(far['printed'], '.2f')}, and "
        f"the right one {far['right']:.2f}.",
    )


@AREA.claim(
    "The second term of the random estimator's variance is as printed",
    THEOREM.format("(vi)"),
    kind="misprint",
)
def random_variance(results: Results) -> Finding:
    """As for part (i), on constant blocks, where the first term is zero."""
    return with_smallest_example(results, "(vi)", experiment="variance_gaussian")


@AREA.claim(
    "The first term of the random estimator's variance is as printed",
    THEOREM.format("(vi)"),
    given="any block, constant or not",
)
def random_first_term(results: Results) -> Finding:
    """As for part (i), on a block that is not constant, with the second term mended."""
    return with_smallest_example(results, "(vi), factor mended", experiment="variance_uneven")


@AREA.claim(
    "All averages of Q are equal",
    "Remark 5, after Theorem 4",
    given="exchangeable groups",
    kind="wording",
)
def equal_averages(results: Results) -> Finding:
    """The exact Q is the same for pairs that share two columns, one, or none."""
    facts = results.facts("facts/identities")
    two, one, none = q = list(facts["Q_by_shared_columns"].values())
    return Finding(
        exactly(np.ptp(q) < ROUNDING),
        f"For Gaussian groups with taus {facts['taus'][0]} within and {facts['taus'][2]} between, "
        f"Q is {two:.4f}, {one:.4f} and {none:.4f} for pairs that share two columns, one and none.",
    )


@AREA.claim("The estimators are asymptotically normal", NORMALITY, given=CONSTANT_BLOCK)
def normality(results: Results) -> Finding:
    """The standardised errors' distribution function is everywhere within 0.025 of the normal."""
    return is_normal(results, "normality")


def is_normal(results: Results, experiment: str, interior_only: bool = False) -> Finding:
    rows = results.rows(f"tables/quantiles_of_{experiment}")
    rows = rows[(rows["z"] > 0) & (rows["z"] < 1)] if interior_only else rows
    p = rows["probability"]
    gap, se = rows["share_below"] - p, (p * (1 - p) / rows["replications"]) ** 0.5
    se = se.clip(lower=1 / rows["replications"])
    return Finding(
        between(gap, se, -LIMIT_PROBABILITY, LIMIT_PROBABILITY),
        f"At n = {span(rows['n'], ',d')} the errors' distribution function is within "
        f"{gap.abs().max():.3f} of the normal one, and 95% intervals cover "
        f"{span(rows['coverage'], '.1%')}.",
    )


@AREA.claim("The five asymptotic variances are as printed", NORMALITY, given=CONSTANT_BLOCK)
def asymptotic_variances(results: Results) -> Finding:
    """At a large n, each simulated variance is within 15% of the printed one."""
    parts = [f"corollary ({part})" for part in ("i", "ii", "iii", "iv", "vi")]
    printed = results.rows("tables/printed_formulas", experiment="normality", part=parts)
    rows = results.rows("checks/normality").merge(printed[["n", "estimator", "printed"]])
    cases, ratio = near_limit(rows, rows["printed"])
    return Finding(
        cases,
        f"At n = {span(rows['n'], ',d')} the simulated variances are {span(ratio)} times the "
        "asymptotic ones.",
    )


@AREA.claim(
    "For large blocks, block, diag and random share one limit, and row has its own",
    "Corollary 7 (corollary:uncond)",
    given=CONSTANT_BLOCK,
)
def large_block_limits(results: Results) -> Finding:
    """With large blocks and a large n, each simulated variance is within 15% of its limit."""
    facts = results.facts("facts/identities")
    limits = {name: found["printed"] for name, found in facts["large_blocks"].items()}
    taus = dict(zip(("tau11", "tau22", "tau12"), facts["taus"], strict=True))
    rows = results.rows("checks/large_blocks", estimator=list(limits), **taus)
    cases, ratio = near_limit(rows, rows["estimator"].map(limits) / rows["n"])
    return Finding(
        cases,
        f"With groups of {span(rows['block_size'], 'd')} and n = {span(rows['n'], 'd')}, the "
        f"simulated variances are {span(ratio)} times the printed limits.",
    )


@AREA.claim("Where such a limit is zero, the variance falls faster than 1/n", "Corollary 7")
def faster_when_degenerate(results: Results) -> Finding:
    """As n and the block grow together, each simulated variance has a log-log slope below −1."""
    found, se = slopes(results.rows("checks/degenerate", estimator=AVERAGED), "n", "variance")
    return Finding(
        between(found, se, high=-1),
        "Where one group's columns are independent, the variances fall with slopes of "
        f"{span(found)}.",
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
        results.if_simulation_agrees("uneven_groups", exactly(ratio <= 1 + ROUNDING)),
        f"Take Gaussian groups of {sizes['b1']} and {sizes['b2']}, with tau {sizes['tau12']} "
        f"between and {sizes['tau11']} within the first. In the second, let the last "
        f"{sizes['clique']} columns have tau {table['tau_clique'][worst]} with each other, and "
        f"all other pairs {sizes['tau22']}. Block then has {ratio[worst]:.2f} times the "
        f"asymptotic variance of {others.loc[worst].idxmin()}.",
    )


@AREA.claim(
    "The diagonal is preferable to both the row and random pairs",
    "Sections 2.4 and 6",
    given="large blocks",
    hedge="in most examples",
)
def diag_is_preferable(results: Results) -> Finding:
    """It has the least exact variance of the three, in a Gaussian setting with large blocks."""
    table = results.by_estimator("tables/estimator_map")
    wins = table["diag"] <= table[["row", "random"]].min(axis=1) * (1 + ROUNDING)
    if not (large := table["block_size"] >= LARGE_BLOCK).any():
        raise Untestable(f"blocks of {LARGE_BLOCK} or more in the map")
    small = f", and in {wins[~large].mean():.0%} with small ones" if not large.all() else ""
    return Finding(
        exactly(wins[large]),
        f"Diag is the best cheap estimator in {wins[large].sum():,} of {large.sum():,} Gaussian "
        f"settings with large groups{small}.",
    )
