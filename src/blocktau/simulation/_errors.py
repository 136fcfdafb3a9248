"""Estimation errors (estimate minus target), one cell at a time."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from blocktau._types import Floats
from blocktau.simulation._cell import Cell
from blocktau.simulation._design import Design

CHUNK_VALUES, ALL = 2**17, slice(None)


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
        targets = np.stack([design.target_of(cell, name) for name in design.labels])
        yield cell, Errors([shard[place] for shard in shards], targets)
