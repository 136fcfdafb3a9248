"""The paper's design on returns whose true quantile is known."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
from scipy import stats

from blocktau._types import Floats, Indices
from blocktau.models import Gaussian, Structure, Student
from blocktau.risk import fit_elliptical
from blocktau.simulation import Design
from scripts.article.windows import PLACEBO, RESPECTRUM, matrices
from scripts.job import running
from scripts.simulation.stored import values_of, write_tabulated

SIZES, DAYS, GENERATOR_DAYS, ALPHA = [46, 46, 84, 64], 483, 274, 0.05
BETWEEN = 0.2
# The degrees of freedom, and the tau within the groups.
MODELS = [(np.inf, 0.2), (np.inf, 0.3), (10, 0.3), (5, 0.3)]
METHODS = ["naive", "block", PLACEBO, "Pearson", RESPECTRUM]


def elliptical(rng: np.random.Generator, n: int, df: float, within: float) -> Floats:
    structure = Structure(SIZES, np.where(np.eye(len(SIZES)), within, BETWEEN))
    model = Student(structure, df) if np.isfinite(df) else Gaussian(structure)
    return 0.01 * model.sample(rng, n=n)


def quantile(returns: Floats, groups: Indices, rng: np.random.Generator, method: str) -> float:
    tau, last = matrices(returns, groups, rng, [method])[method], returns[-GENERATOR_DAYS:]
    fit = fit_elliptical(returns, tau, repair=False, generator_returns=last)
    return fit.radial_law().quantile(ALPHA)


def experiment(name: str, seed: int) -> Design:
    cases = [{"df": df, "within": within} for df, within in MODELS]
    estimators = {method: partial(quantile, method=method) for method in METHODS}
    return Design(name, seed, elliptical, {"n": DAYS, "sizes": SIZES}, cases, estimators=estimators)


def tabulate(design: Design, shards: list[Any]) -> Iterator[dict[str, Any]]:
    for (df, within), found in zip(MODELS, values_of(shards), strict=True):
        true = stats.t.isf(ALPHA, df) * np.sqrt(1 - 2 / df)
        labels = {"df": df, "within": within, "between": BETWEEN, "replications": found.shape[1]}
        medians = dict(zip(design.labels, np.median(found, axis=1), strict=True))
        yield labels | {"true": true} | medians


if __name__ == "__main__":
    with running(globals()) as job:
        write_tabulated(job, tabulate)
