"""How often the library's 95% intervals cover the true intergroup tau, for each scheme."""

from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from blocktau._types import Floats, Indices
from blocktau.estimators import intergroup_tau
from blocktau.simulation import Design, summarise
from scripts.calibration.cases import Case, true_tau
from scripts.job import running
from scripts.simulation.stored import write_tabulated

# Seven levels tie about one pair of observations in seven.
KINDS: dict[str, dict[str, Any]] = {
    "clean": {},
    "ties": {"levels": 7},
    "listed halfway": {"listed_for": 0.5},
}


def interval(X: Floats, groups: Indices, rng: np.random.Generator, scheme: str) -> dict[str, float]:
    result = intergroup_tau(X, groups, averaging=scheme, rng=rng, n_jobs=1)
    low, high = result.confint(within=False)
    return {"low": low[0, 1], "high": high[0, 1]}


def experiment(
    name: str,
    seed: int,
    estimators: list[str],
    n: list[int],
    block_size: int,
    taus: list[float],
    df: float,
) -> Design:
    within, between = taus
    if not 0 <= between <= within:
        raise ValueError("In evidence.coverage.taus, the second must lie between 0 and the first.")

    def case(n: int, model: str, data: str) -> Case:
        return Case(n, block_size, df if model == "Student" else None, within=within, **KINDS[data])

    def draw(rng: np.random.Generator, n: int, model: str, data: str) -> Floats:
        return case(n, model, data).draw(rng, between).X

    def truth(n: int, model: str, data: str) -> float:
        return true_tau(case(n, model, data), between)

    settings = {"block_size": block_size}
    grid: dict[str, Any] = {"n": n, "model": ["Gaussian", "Student"], "data": list(KINDS)}
    intervals = {scheme: partial(interval, scheme=scheme) for scheme in estimators}
    return Design(name, seed, draw, settings, grid=grid, estimators=intervals, target=truth)


def tabulate(design: Design, shards: list[Any]) -> pd.DataFrame:
    truths = [design.target_of(cell, k).item() for cell in design.cells for k in design.labels]
    summary = summarise(design, shards)[0].assign(truth=truths)
    labels = ["n", "model", "data", "estimator"]
    return summary[[*labels, "truth", "replications", "coverage", "coverage_se"]]


if __name__ == "__main__":
    with running(globals()) as job:
        write_tabulated(job, tabulate)
