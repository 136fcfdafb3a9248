"""Estimation errors (estimate minus true value), one cell at a time."""

from collections.abc import Iterator

import numpy as np

from blocktau._types import Floats
from blocktau.schemes import pairs_between
from scripts.simulation.design import Cell, Design


def truth(design: Design, cell: Cell, estimator: str) -> Floats:
    """Return the true tau at each grid point.

    If the block is not constant, an estimator's target is the mean tau of its pairs.
    """
    if cell.model.curve:
        return cell.model.curve(cell.sampler, design.points[:, 0])
    if not cell.model.pair_taus:
        return np.array([cell["tau12"]])
    scheme = "block" if estimator == "random" else estimator
    first, second = pairs_between(
        scheme, *cell.sizes, cell.n_pairs, np.random.default_rng(0), 10_000
    )
    return np.array([cell.model.pair_taus(cell.sampler)[first, second].mean()])


def cell_errors(design: Design, shards: list[Floats]) -> Iterator[tuple[Cell, Floats]]:
    """Each cell with its errors: (estimators, points, replications)."""
    for place, cell in enumerate(design.cells):
        estimates = np.concatenate([shard[place] for shard in shards], axis=1)
        targets = np.stack([truth(design, cell, name) for name in design.estimators])
        yield cell, np.ascontiguousarray(estimates.swapaxes(1, 2)) - targets[..., None]
