"""The paper's smaller formulas, each evaluated as printed beside an independent value."""

from itertools import combinations
from typing import Any

import numpy as np
from scipy import integrate, special

import blocktau.theory as theory
from blocktau._types import Floats
from blocktau.estimators import kendall_matrix
from blocktau.models import Gaussian, Structure
from blocktau.storage import write_facts
from scripts.job import running
from scripts.simulation.streams import stream

# The taus of the paper's first experiments.
TAUS = 0.5, 0.5, 0.3


def free_parameters(p: int = 100, n_groups: int = 10) -> dict[str, int]:
    """Counts the entries above the diagonal, where a block between two groups counts once."""
    group = np.arange(p) * n_groups // p
    pairs = list(combinations(range(p), 2))
    free = {(a, b) if group[a] == group[b] else ("block", group[a], group[b]) for a, b in pairs}
    return {"plain": len(pairs), "grouped": len(free)}


def printed_kernels(rng: np.random.Generator, b1: int = 2, b2: int = 2) -> dict[str, Any]:
    """The means of the kernels in the proof of Lemma 3, beside their estimators."""
    X = Gaussian(Structure.of_two(b1, b2, *TAUS)).sample(rng, (1, 10_000))[0].T
    taus, N = kendall_matrix(X), min(b1, b2)
    diagonal = taus[np.arange(N), b1 + np.arange(N)]
    return {
        "b1": b1,
        "b2": b2,
        "row": {"printed": taus[0, :N].mean(), "right": taus[0, b1 : b1 + N].mean()},
        "random": {"printed": diagonal.sum() / (b1 * b2), "right": diagonal.mean()},
    }


def q_from_copula(tau: float) -> dict[str, float]:
    """The integral of (C + survival C)^2 dC for a Gaussian copula, against orthant
    probabilities."""
    rho = np.sin(np.pi / 2 * tau)
    nodes, weights = special.roots_hermitenorm(60)
    x, root = nodes[:, None], np.sqrt(1 - rho**2)
    y = rho * x + root * nodes
    # Owen's formula for the chance that another draw is concordant with (x, y).
    owen = special.owens_t(x, (y - rho * x) / (x * root)) + special.owens_t(
        y, (x - rho * y) / (y * root)
    )
    concordant = (x * y > 0) - 2 * owen
    found = weights @ concordant**2 @ weights / weights.sum() ** 2
    return {"printed": found, "right": theory.gaussian_kinds(1, 1, tau).Q[0, 0]}


def limits() -> dict[str, Any]:
    """The large-block limits as printed, and n times the exact variance far along the way."""
    kinds = theory.gaussian_kinds(*TAUS)
    excess = 16 * (kinds.Q - kinds.S)[0]
    printed = {
        "naive": excess[0],
        "block": excess[3],
        "row": excess[1],
        "diag": excess[3],
        "random": excess[3],
    }

    def far(name: str) -> float:
        return 1e7 * theory.gaussian_variance(name, 10**7, 4000, 4000, *TAUS)

    b = 4000  # on the diagonal, the weighted average of Q has b (b - 1) of b^2 (b - 1)^2 terms
    return {
        "Q_by_shared_columns": dict(zip("210", kinds.Q[0, [0, 1, 3]], strict=True)),
        "large_blocks": {
            name: {"printed": value, "right": far(name)} for name, value in printed.items()
        },
        "given_diagonal": {
            "printed": 16 * (kinds.Q[0, 3] / (b * (b - 1)) - kinds.S[0, 3]),
            "right": far("diag"),
        },
    }


def gaussian_tail(p: int = 5, n: int = 10, s: float = 1.645) -> dict[str, float]:
    """The paper's two forms of G(s) for the Gaussian generator, where G is the normal tail."""
    front = np.pi ** ((p - 1) / 2) / special.gamma((p - 1) / 2) * (2 * np.pi) ** (-p / 2)

    def first_form(power: int) -> float:
        return (
            2
            * front
            * integrate.dblquad(lambda r, z: r**power * np.exp(-(z**2 + r**2) / 2), s, 12, 0, 20)[0]
        )

    def second_form(power: int) -> float:
        def integrand(u: float, z: float) -> float:
            return (u - z**2) ** ((p - 3) // 2) * np.exp(-u / 2)

        return front * integrate.dblquad(integrand, s, 12, lambda z: z**power, 200)[0]

    return {
        "p": p,
        "n": n,
        "s": s,
        "normal": special.ndtr(-s),
        "first_printed": first_form(n - 2),
        "first_mended": first_form(p - 2),
        "second_printed": second_form(1),
        "second_mended": second_form(2),
    }


def silverman(n: Floats) -> dict[str, Floats]:
    """For data of variance one."""
    return {"n": n, "printed": 1.06 * np.sqrt(n**0.2), "right": 1.06 * n**-0.2}


if __name__ == "__main__":
    with running(globals()) as job:
        facts = {
            "taus": TAUS,
            "free_parameters": free_parameters(),
            "kernels": printed_kernels(stream(job.params.seed, "identities")),
            "q_from_copula": q_from_copula(TAUS[2]),
            "gaussian_tail": gaussian_tail(),
            "silverman": silverman(np.array([100.0, 10_000.0])),
        }
        write_facts(facts | limits(), job.output("facts"))
