"""Corollary 7 where some columns of the second group form a clique with a higher tau."""

from collections.abc import Iterator
from typing import Any

import numpy as np

import blocktau.theory as theory
from blocktau.models import UnevenGaussian, with_clique
from blocktau.simulation import Design, summarise
from scripts.job import running
from scripts.simulation.stored import write_tabulated
from scripts.theory.scores import relative_gap

TAUS = {"tau11": 0.5, "tau22": 0.2, "tau_clique": 0.8, "tau12": 0.1}
# For each design: b2 / b1, the clique's share of the second group, and N / b1.
DESIGNS = {"wide": (4, 0.75, 1), "square": (1, 0.5, 1), "square, half": (1, 0.5, 0.5)}
# The clique is the group's last columns, except in this design.
DESIGNS[CLIQUE_FIRST := "wide, clique first"] = DESIGNS["wide"]
ESTIMATORS = ["block", "row", "diag", "random"]
SIMULATED, FAR = {"b1": 8, "n": 64}, {"b1": 4000, "n": 10**7}


def sizes(design: str, b1: int) -> tuple[int, int, int]:
    ratio, clique, pairs = DESIGNS[design]
    return ratio * b1, int(clique * ratio * b1), int(pairs * b1)


def mixed(estimator: str, design: str, b1: int) -> theory.Concordances:
    """Average P, Q and S over whether two of the estimator's columns are both in the clique."""
    b2, clique, N = sizes(design, b1)
    used = b2 if estimator in ("block", "random") else N
    inside = min(used, clique) if design == CLIQUE_FIRST else max(0, used - (b2 - clique))
    share = inside * (inside - 1) / (used * (used - 1))
    plain, tight = (
        np.array(theory.gaussian_kinds(TAUS["tau11"], TAUS[within], TAUS["tau12"]))
        for within in ("tau22", "tau_clique")
    )
    return theory.Concordances(*((1 - share) * plain + share * tight))


def exact(estimator: str, design: str, b1: int, n: int) -> float:
    b2, _, N = sizes(design, b1)
    shares = theory.kind_shares(estimator, b1, b2, N)
    return n * theory.variance(mixed(estimator, design, b1), n, shares).value


def printed_limit(estimator: str, design: str) -> float:
    _, Q, S = mixed(estimator, design, FAR["b1"])
    return 16 * (Q - S)[0, 1 if estimator == "row" else 3]


def with_a_clique(design: str, b1: int) -> UnevenGaussian:
    b2, clique, _ = sizes(design, b1)
    second = with_clique(b2, TAUS["tau22"], clique, TAUS["tau_clique"])
    second = second[::-1, ::-1] if design == CLIQUE_FIRST else second
    return UnevenGaussian(with_clique(b1, TAUS["tau11"]), second, TAUS["tau12"])


def experiment(name: str, seed: int) -> Design:
    found = {design: sizes(design, SIMULATED["b1"]) for design in DESIGNS}
    cases = [{"design": design, "b2": b2, "n_pairs": N} for design, (b2, _, N) in found.items()]
    tau = TAUS["tau12"]
    return Design(name, seed, with_a_clique, SIMULATED, cases, estimators=ESTIMATORS, target=tau)


def tabulate(simulated: Design, shards: list[Any]) -> Iterator[dict[str, Any]]:
    """`exact` and `variance` are at the small size, and all variances are multiplied by n."""
    for row in summarise(simulated, shards)[0].to_dict("records"):
        design, estimator, n = row["design"], row["estimator"], row["n"]
        formula = exact(estimator, design, **SIMULATED)
        gap, gap_se = relative_gap(n * row["variance"], n * row["variance_se"], formula, 0)
        yield {"design": design, "estimator": estimator, **TAUS} | {
            "printed": printed_limit(estimator, design),
            "far": exact(estimator, design, **FAR),
            "exact": formula,
            "variance": n * row["variance"],
            "gap": gap,
            "gap_se": gap_se,
        }


if __name__ == "__main__":
    with running(globals()) as job:
        write_tabulated(job, tabulate)
