"""Evaluates the grid points in batches, each on the rows with nonzero weight."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from blocktau._inputs import Weighting, Window
from blocktau._types import Indices
from blocktau.kernels import (
    POINTS_AT_A_TIME,
    PlainTaus,
    Ranks,
    Settings,
    WeightedTaus,
)


class Pass(NamedTuple):
    """A batch of grid points, the rows with nonzero weight at any of them, and their taus."""

    points: slice
    rows: Indices
    source: PlainTaus | WeightedTaus


def weighted_source(
    ranks: Ranks, window: Window, settings: Settings
) -> tuple[Indices, WeightedTaus]:
    rows, weights = window
    if len(rows) < 2:  # the compiled code needs two rows, even to return NaN
        rows, weights = np.arange(2), np.zeros((len(weights), 2))
    inside = ranks.subset(rows, np.arange(ranks.p), settings.threads)
    return rows, WeightedTaus(inside, weights, settings)


@dataclass(frozen=True)
class Passes:
    """Iterates over the batches. Without weights there is one, which holds every row."""

    ranks: Ranks
    settings: Settings
    weighting: Weighting | None

    def __iter__(self) -> Iterator[Pass]:
        if self.weighting is None:
            yield Pass(slice(0, 1), np.arange(self.ranks.n), PlainTaus(self.ranks, self.settings))
            return
        for start in range(0, self.weighting.n_points, POINTS_AT_A_TIME):
            points = slice(start, start + POINTS_AT_A_TIME)
            window = self.weighting.at(points)
            yield Pass(points, *weighted_source(self.ranks, window, self.settings))
