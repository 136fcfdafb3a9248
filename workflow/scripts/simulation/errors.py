"""Estimation errors (estimate minus true value), one cell at a time."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from blocktau._types import Floats
from blocktau.schemes import pairs_between
from blocktau.simulation import Cell, Design

CHUNK_VALUES, ALL = 2**17, slice(None)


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


@dataclass(frozen=True)
class Errors:
    """One cell's errors, which are read from its part of each shard only when they are needed."""

    parts: list[Floats]
    targets: Floats

    @property
    def replications(self) -> int:
        return sum(part.shape[1] for part in self.parts)

    def read(self, start: int = 0, stop: int | None = None, estimators: slice = ALL) -> Floats:
        """Return an array of shape (estimators, points, replications)."""
        pieces, stop = [], self.replications if stop is None else stop
        for part in self.parts:
            pieces.append(part[estimators, max(0, start) : max(0, stop)])
            start, stop = start - part.shape[1], stop - part.shape[1]
        errors = np.ascontiguousarray(np.concatenate(pieces, axis=1).swapaxes(1, 2))
        errors -= self.targets[estimators, :, None]
        return errors

    def in_chunks(self) -> Iterator[Floats]:
        """The chunks do not depend on the shards, and so neither does the rounding of a sum."""
        step = max(1, CHUNK_VALUES // self.targets.size)
        return (self.read(start, start + step) for start in range(0, self.replications, step))


def cell_errors(design: Design, shards: list[Floats]) -> Iterator[tuple[Cell, Errors]]:
    for place, cell in enumerate(design.cells):
        targets = np.stack([truth(design, cell, name) for name in design.estimators])
        yield cell, Errors([shard[place] for shard in shards], targets)
