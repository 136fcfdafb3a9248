"""Claims about the block structure itself: the paper's sections 2.1 and 2.2."""

from typing import Any

from scripts.claims.results import Results
from scripts.claims.verdicts import Finding, claim, exactly

TOLERANCE = 1e-6


def example(tally: dict[str, Any]) -> str:
    e = tally["example"]
    count = f"Fails in {tally['failures']:,} of {tally['cases']:,} settings."
    if e is None:
        return count
    return (
        f"{count} Sizes {e['b1']} and {e['b2']} with correlations {e['rho1']:g}, {e['rho2']:g} and "
        f"{e['rho3']:g} give the eigenvalue {e['eigenvalue']:.2f}."
    )


def boundary(rows: list[dict[str, float]], key: str) -> Finding:
    gap = max(abs(row["found"] - row["stated"]) for row in rows)
    found = ", ".join(f"{row['found']:.4f} at {key} = {row[key]}" for row in rows)
    return Finding(exactly(gap < TOLERANCE), f"The smallest eigenvalue reaches zero at {found}.")


@claim("Ten groups of ten cut the free parameters from 4,950 to 495", "Section 2.1")
def parameter_count(results: Results) -> Finding:
    """A count of the entries gives both numbers."""
    counts = results.facts("facts/identities")["free_parameters"]
    holds = (counts["plain"], counts["grouped"]) == (4950, 495)
    return Finding(exactly(holds), f"Counted {counts['plain']:,} and {counts['grouped']:,}.")


@claim("An exchangeable correlation must exceed -1/(p - 1)", "Section 2.2")
def exchangeable_bound(results: Results) -> Finding:
    """The smallest eigenvalue reaches zero at that value."""
    return boundary(results.facts("facts/propositions")["exchangeable"], "p")


@claim("One inequality is necessary and sufficient for a two-block matrix", "Proposition 1")
def proposition_1(results: Results) -> Finding:
    """The inequality and the eigenvalues agree at every setting of a grid."""
    facts = results.facts("facts/propositions")
    mended = f"Asking also 1 + (b - 1) rho > 0 of each group leaves {facts['mended']['failures']}."
    printed = facts["as_printed"]
    return Finding(exactly(printed["failures"] == 0), f"{example(printed)} {mended}")


@claim(
    "Two lower bounds on the correlations within imply Proposition 1's inequality",
    "Proposition 1, second part",
)
def proposition_1_bounds(results: Results) -> Finding:
    """Every setting of the grid that meets both bounds satisfies the inequality."""
    tally = results.facts("facts/propositions")["two_bounds"]
    return Finding(exactly(tally["failures"] == 0), example(tally))


@claim(
    "rho1 rho2 >= rho3^2 always implies Proposition 1's inequality",
    "Section 2.2, after Proposition 1",
)
def geometric_mean(results: Results) -> Finding:
    """Every setting of the grid that meets the condition satisfies the inequality."""
    facts = results.facts("facts/propositions")
    tally, positive = facts["geometric_mean"], facts["geometric_mean_if_positive"]
    evidence = f"{example(tally)} With rho1, rho2 >= 0 it fails in {positive['failures']}."
    return Finding(exactly(tally["failures"] == 0), evidence)


@claim(
    "For large blocks with rho1, rho2 > 0, the bound rho1 rho2 >= rho3^2 is sharp", "Section 2.2"
)
def large_block_boundary(results: Results) -> Finding:
    """At the largest size, the boundary found by eigenvalues is within 1% of the condition's."""
    rows = results.facts("facts/propositions")["large_blocks"]
    found = ", ".join(f"{row['found']:.3f} at size {row['size']}" for row in rows)
    holds = abs(rows[-1]["found"] / rows[-1]["stated"] - 1) < 0.01
    return Finding(
        exactly(holds), f"The boundary is {found}; the limit is {rows[-1]['stated']:.3f}."
    )


@claim("The correlation between two groups can be near -1 at any size", "Section 2.2")
def near_minus_one(results: Results) -> Finding:
    """The paper's example has a positive smallest eigenvalue at each size."""
    rows = results.facts("facts/propositions")["near_minus_one"]
    least = min(row["eigenvalue"] for row in rows)
    evidence = (
        f"At {rows[0]['rho']}, up to size {rows[-1]['size']}, no eigenvalue is below {least:.3f}."
    )
    return Finding(exactly(least > 0), evidence)


@claim("Between K groups a common correlation can fall to -1/(K - 1)", "Proposition 2")
def proposition_2(results: Results) -> Finding:
    """Over a range of correlations within, the lowest valid one between is that value."""
    return boundary(results.facts("facts/propositions")["proposition_2"], "groups")
