"""Checks the answer to the first open problem: if a group can grow for ever, row cannot beat diag.

The gap is the covariance of two taus in one row less that of two with no column in common.
"""

from collections.abc import Iterator
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

import blocktau.theory as theory
from blocktau import models
from blocktau.simulation import stream
from blocktau.storage import write_table
from scripts.job import running

IN_ONE_ROW_LESS_APART = np.array([0, 1, 0, -1])
SAMPLED_TAUS, HEAVY = (0.1, 0.4, 0.7), (1, 4)


def gaps(kinds: theory.Concordances, n: int) -> dict[str, float]:
    """As correlations, at n and in the limit."""
    P, Q, S = kinds
    found = {}
    for name, covariances in ("finite", 2 * (n - 2) * (Q - S) + P - S), ("limit", Q - S):
        gap = covariances @ IN_ONE_ROW_LESS_APART / covariances[:, 0].mean()
        found[name], found[f"{name}_se"] = theory.Estimate.from_batches(gap)
    return found


def can_grow(tau11: float, tau22: float, tau12: float) -> bool:
    """Whether an elliptical second group can have any size, beside two columns of the first."""
    rho1, rho2, rho3 = np.sin(np.pi / 2 * np.array([tau11, tau22, tau12]))
    return bool(rho2 * (1 + rho1) / 2 >= rho3**2)


def settings(n: int, tau_step: float, batches: int, seed: int) -> Iterator[dict[str, Any]]:
    def row(copula: str, taus: Any, grows: bool, kinds: theory.Concordances) -> dict[str, Any]:
        named = dict(zip(("tau11", "tau22", "tau12"), taus, strict=True))
        return {"copula": copula, **named, "can_grow": grows} | gaps(kinds, n)

    for taus in product(np.arange(0, 1 - tau_step / 2, tau_step).round(10), repeat=3):
        if theory.is_positive_definite(2, 2, *np.sin(np.pi / 2 * np.array(taus))):
            yield row("Gaussian", taus, can_grow(*taus), theory.gaussian_kinds(*taus))
    for taus in product(SAMPLED_TAUS, repeat=3):
        if taus[2] <= min(taus[:2]):  # a nested copula asks this, and then any group can grow
            structure = models.Structure.of_two(2, 2, *taus)
            samplers: dict[str, models.Model] = {
                **{f"Student, {df} df": models.Student(structure, df) for df in HEAVY},
                "nested Gumbel": models.NestedGumbel(structure),
            }
            for copula, model in samplers.items():
                rng = stream(seed, "row effect", copula, taus)
                kinds = theory.sampled_concordances(
                    model.sample, theory.KINDS, batches=batches, rng=rng
                )
                yield row(copula, taus, True, kinds)


if __name__ == "__main__":
    with running(globals()) as job:
        write_table(pd.DataFrame(settings(**job.params.settings)), job.output("table"))
