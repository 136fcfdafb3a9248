"""The smallest eigenvalue of the sine of a tau matrix, for independent columns."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from blocktau._types import Floats
from blocktau.estimators import kendall_matrix
from blocktau.simulation import Design
from scripts.job import running
from scripts.simulation.stored import values_of, write_tabulated

DAYS, COLUMNS = 483, [60, 120, 240, 300, 360]


def independent(rng: np.random.Generator, n: int, p: int) -> Floats:
    return rng.standard_normal((n, p))


def smallest_eigenvalue(X: Floats) -> float:
    return np.linalg.eigvalsh(np.sin(np.pi / 2 * kendall_matrix(X)))[0]


def experiment(name: str, seed: int) -> Design:
    grid, estimators = {"p": COLUMNS}, [smallest_eigenvalue]
    return Design(name, seed, independent, {"n": DAYS}, grid=grid, estimators=estimators)


def tabulate(design: Design, shards: list[Any]) -> Iterator[dict[str, Any]]:
    """`predicted` is the lower end of the limit law of Bandeira and others."""
    for cell, found in zip(design.cells, values_of(shards), strict=True):
        edge = (1 - np.sqrt(cell["p"] / DAYS)) ** 2
        yield {"p": cell["p"], "n": DAYS, "pearson": edge} | {
            "predicted": np.pi / 3 * edge + 1 - np.pi / 3,
            "simulated": found.mean(),
        }


if __name__ == "__main__":
    with running(globals()) as job:
        write_tabulated(job, tabulate)
