"""Claims about the unconditional estimators' variances: the paper's section 2.4."""

import numpy as np

from scripts.claims.results import AVERAGED, Results
from scripts.claims.verdicts import (
    LIMIT_PROBABILITY,
    RESOLUTION,
    Finding,
    between,
    claim,
    exactly,
    span,
    zero,
)

ROUNDING, FAR_ALONG = 1e-9, 0.01
UNBIASED_IN = [
    "variance_gaussian",
    "variance_student",
    "sample_size",
    "generators",
    "nested_gumbel",
]


def theorem_part(results: Results, part: str, **wanted: str) -> Finding:
    rows = results.rows("tables/printed_formulas", part=f"theorem {part}", **wanted)
    return Finding(
        zero(rows["gap"], rows["gap_se"], RESOLUTION),
        f"Printed over simulated variance: {span(rows['printed'] / rows['simulated'])} in "
        f"{len(rows)} cells. Largest z-score: {rows['z_printed'].abs().max():.1f} as printed, "
        f"{rows['z_right'].abs().max():.1f} for the right formula.",
    )


def corollary_parts(results: Results, *parts: str) -> Finding:
    rows = results.rows("tables/printed_formulas", part=[f"corollary {part}" for part in parts])
    ratio = rows["printed"] / rows["right"]
    verdict = results.if_simulation_agrees("variance_gaussian", exactly(abs(ratio - 1) < ROUNDING))
    return Finding(verdict, f"Printed over exact limit: {span(ratio, '.3f')} in {len(rows)} cells.")


def limit(results: Results, name: str) -> Finding:
    found = results.facts("facts/identities")[name]
    pairs = ", ".join(f"{key} {v['printed']:.4f} and {v['right']:.4f}" for key, v in found.items())
    holds = [abs(v["printed"] / v["right"] - 1) < FAR_ALONG for v in found.values()]
    return Finding(exactly(holds), f"Printed limit and n times the exact variance: {pairs}.")


@claim("All five estimators are U-statistics of order two", "Lemma 3 (lem:Ustat)")
def u_statistics(results: Results) -> Finding:
    """Each equals its own mean over all subsamples of two, up to rounding."""
    gap = results.facts("facts/identities")["u_statistic_gap"]
    return Finding(exactly(gap < ROUNDING), f"The largest difference is {gap:.0e}.")


@claim("All five estimators are unbiased", "Section 2.4, after Lemma 3")
def unbiased(results: Results) -> Finding:
    """No bias differs from zero, and one of a tenth of a standard deviation would have shown."""
    checks = [results.rows(f"checks/{name}") for name in UNBIASED_IN]
    bias, se = (
        np.concatenate([c[k] / c["variance"] ** 0.5 for c in checks]) for k in ("bias", "bias_se")
    )
    evidence = (
        f"The largest of {len(bias)} biases is {np.abs(bias / se).max():.1f} standard errors."
    )
    return Finding(zero(bias, se, RESOLUTION), evidence)


@claim("Q is an integral of the copula", "Section 2.4 (eq:Q_copulaExpression)")
def q_from_copula(results: Results) -> Finding:
    """For a Gaussian copula, the integral equals the orthant probability up to rounding."""
    q = results.facts("facts/identities")["q_from_copula"]
    evidence = f"The integral is {q['printed']:.9f}, and the probability {q['right']:.9f}."
    return Finding(exactly(abs(q["printed"] - q["right"]) < ROUNDING), evidence)


@claim("The variance of one sample tau is as printed", "Theorem 4 (i) (th:var)")
def naive_variance(results: Results) -> Finding:
    """No simulated variance differs from the formula, and an error of 10% would have shown."""
    return theorem_part(results, "(i)")


@claim("The block estimator's variance is as printed", "Theorem 4 (ii) (th:var)")
def block_variance(results: Results) -> Finding:
    """As for part (i)."""
    return theorem_part(results, "(ii)")


@claim("The row estimator's variance is as printed", "Theorem 4 (iii) (th:var)")
def row_variance(results: Results) -> Finding:
    """As for part (i)."""
    return theorem_part(results, "(iii)")


@claim("The diagonal estimator's variance is as printed", "Theorem 4 (iv) (th:var)")
def diag_variance(results: Results) -> Finding:
    """As for part (i)."""
    return theorem_part(results, "(iv)")


@claim("The variance given the drawn pairs is as printed", "Theorem 4 (v) (th:var)")
def variance_given_pairs(results: Results) -> Finding:
    """As for part (i), with the row and the diagonal as the drawn pairs."""
    return theorem_part(results, "(v)")


@claim("The random estimator's variance is as printed", "Theorem 4 (vi) (th:var)")
def random_variance(results: Results) -> Finding:
    """As for part (i), on constant blocks, where the first term is zero."""
    return theorem_part(results, "(vi)", experiment="variance_gaussian")


@claim(
    "Drawing the pairs adds the variance of one pair's tau", "Theorem 4 (vi), first term (th:var)"
)
def random_first_term(results: Results) -> Finding:
    """As for part (i), on an uneven block, after mending the factor of the second term."""
    return theorem_part(results, "(vi), factor mended", experiment="variance_uneven")


@claim("Under exchangeability all averages of Q are equal", "Remark 5, after Theorem 4")
def equal_averages(results: Results) -> Finding:
    """The exact Q is the same for pairs that share two columns, one, or none."""
    q = results.facts("facts/identities")["Q_by_shared_columns"]
    listed = ", ".join(f"{value:.4f}" for value in q.values())
    evidence = (
        f"With 2, 1 and 0 shared columns Q is {listed}. Were they equal, averaging would gain "
        "nothing."
    )
    return Finding(exactly(np.ptp(list(q.values())) < ROUNDING), evidence)


@claim("The estimators are asymptotically normal", "Corollary 6 (corollary:asympt_norm_uncond)")
def normality(results: Results) -> Finding:
    """The standardised errors' distribution function is everywhere within 0.025 of the normal."""
    return is_normal(results, "normality")


def is_normal(results: Results, experiment: str, interior_only: bool = False) -> Finding:
    rows = results.rows(f"tables/quantiles_of_{experiment}")
    rows = rows[(rows["z"] > 0) & (rows["z"] < 1)] if interior_only else rows
    p = rows["probability"]
    gap, se = rows["share_below"] - p, (p * (1 - p) / rows["replications"]) ** 0.5
    return Finding(
        between(
            gap, np.maximum(se, 1 / rows["replications"]), -LIMIT_PROBABILITY, LIMIT_PROBABILITY
        ),
        f"At n = {span(rows['n'], 'd')} the distribution functions differ by at most "
        f"{gap.abs().max():.3f}, and 95% intervals cover {span(rows['coverage'], '.1%')}.",
    )


@claim(
    "The five estimators' asymptotic variances are as printed",
    "Corollary 6 (corollary:asympt_norm_uncond)",
)
def asymptotic_variances(results: Results) -> Finding:
    """Each equals the limit of the exact variance, which simulation confirms."""
    return corollary_parts(results, "(i)", "(ii)", "(iii)", "(iv)", "(vi)")


@claim(
    "The asymptotic variance given the drawn pairs is as printed",
    "Corollary 6 (corollary:asympt_norm_uncond)",
)
def asymptotic_variance_given_pairs(results: Results) -> Finding:
    """The same, with the row and the diagonal as the drawn pairs."""
    return corollary_parts(results, "(v)")


@claim(
    "For large blocks, block, diag and random share one limit, and row has its own",
    "Corollary 7 (corollary:uncond)",
)
def large_block_limits(results: Results) -> Finding:
    """Far along the way, the exact variance is within 1% of each printed limit."""
    return limit(results, "large_blocks")


@claim(
    "The large-block limit given the drawn pairs is as printed",
    "Corollaries 7 and 10 (corollary:uncond)",
)
def large_block_limit_given_pairs(results: Results) -> Finding:
    """The same, with the diagonal as the drawn pairs."""
    found = results.facts("facts/identities")["given_diagonal"]
    return Finding(
        exactly(abs(found["printed"] / found["right"] - 1) < FAR_ALONG),
        f"The printed expression is {found['printed']:.2f}, and the limit "
        f"{found['right']:.3f}. The "
        "weighted average of Q vanishes as the block grows.",
    )


@claim("The limits hold when the groups grow at different rates", "Section 2.4, after Corollary 7")
def unequal_growth(results: Results) -> Finding:
    """The same, with one group twenty times the other."""
    return limit(results, "unequal_blocks")


@claim("Averaging only part of a row or diagonal keeps the limit", "Sections 2.4 and 3.2")
def part_of_the_pairs(results: Results) -> Finding:
    """The same, with a tenth of the pairs."""
    return limit(results, "some_pairs")


def never_worse(results: Results, better: list[str], worse: list[str]) -> Finding:
    table = results.rows("tables/estimator_map")
    ratio = table[better].max(axis=1) / table[worse].min(axis=1)
    failures, worst = (ratio > 1 + ROUNDING).sum(), table.iloc[ratio.argmax()]
    return Finding(
        exactly(failures == 0),
        f"Exact variances contradict it in {failures:,} of {len(table):,} Gaussian settings. The "
        f"ratio is at most {ratio.max():.3f}, at block size {worst['block_size']:g} and taus "
        f"{worst['tau11']:g}, {worst['tau22']:g} within and {worst['tau12']:g} between.",
    )


@claim("Every averaging improves on the sample tau", "Abstract and Section 6")
def averaging_improves(results: Results) -> Finding:
    """No setting of the map gives an averaging the larger exact variance."""
    return never_worse(results, AVERAGED, ["naive"])


@claim("The block estimator has the least variance", "Sections 2.4 and 6")
def block_is_best(results: Results) -> Finding:
    """No setting of the map gives another estimator a smaller exact variance."""
    return never_worse(results, ["block"], ["naive", "row", "diag", "random"])


@claim("The diagonal is preferable to both the row and random pairs", "Sections 2.4 and 6")
def diag_is_preferable(results: Results) -> Finding:
    """No setting of the map gives either of those a smaller exact variance."""
    return never_worse(results, ["diag"], ["row", "random"])


@claim("The diagonal is the best cheap estimator in most settings", "Section 6")
def diag_mostly_wins(results: Results) -> Finding:
    """It has the least exact variance of the three in over half of the map."""
    table = results.rows("tables/estimator_map")
    share = (table[["diag", "row", "random"]].idxmin(axis=1) == "diag").mean()
    return Finding(
        exactly(share > 0.5), f"It wins in {share:.1%} of {len(table):,} Gaussian settings."
    )
