"""How often find_groups recovers shuffled groups, without being told their number."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from blocktau._types import Floats, Indices
from blocktau.models import Gaussian, Structure
from blocktau.simulation import Design
from blocktau.structure import find_groups
from scripts.job import running
from scripts.simulation.stored import values_of, write_tabulated


def shuffled(rng: np.random.Generator, n: int, case: list[Any]) -> tuple[Floats, Indices]:
    """Return a sample with its columns in random order, and their true groups."""
    sizes, within, between = case
    structure = Structure(sizes, np.where(np.eye(len(sizes)), within, between))
    order = rng.permutation(sum(sizes))
    return Gaussian(structure).sample(rng, n=n)[:, order], pd.factorize(structure.groups[order])[0]


def recovery(sample: tuple[Floats, Indices]) -> dict[str, bool]:
    X, groups = sample
    found = find_groups(X, warn=False, n_jobs=1)
    return {"right_number": found.max() == groups.max(), "exact": np.array_equal(found, groups)}


def experiment(name: str, seed: int, n: int, cases: list[Any]) -> Design:
    return Design(name, seed, shuffled, {"n": n}, grid={"case": cases}, estimators=[recovery])


def tabulate(design: Design, shards: list[Any]) -> Iterator[dict[str, Any]]:
    right_number, exact = (values_of(shards, name)[:, 0] for name in ("right_number", "exact"))
    for place, cell in enumerate(design.cells):
        sizes, within, between = cell["case"]
        yield {
            "n": cell["n"],
            "sizes": ", ".join(map(str, sizes)),
            "within": within,
            "between": between if len(sizes) > 1 else np.nan,
            "replications": exact.shape[1],
            "right_number": int(right_number[place].sum()),
            "exact": int(exact[place].sum()),
        }


if __name__ == "__main__":
    with running(globals()) as job:
        write_tabulated(job, tabulate)
