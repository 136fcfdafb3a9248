"""Cuts a grid into passes of the weighted kernel, each on the observations that have weight."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from blocktau._types import Floats, Indices
from blocktau.kernels import (
    POINTS_AT_A_TIME,
    PlainTaus,
    Ranks,
    Settings,
    WeightedTaus,
)
from blocktau.smoothing import kernel_weights


class Window(NamedTuple):
    """Some points of the grid, the rows that have weight at any of them, and their taus."""

    points: slice
    rows: Indices
    source: PlainTaus | WeightedTaus


def weighted_source(
    ranks: Ranks, weights: Floats, settings: Settings
) -> tuple[Indices, WeightedTaus]:
    rows = np.flatnonzero(weights.any(axis=0))
    if len(rows) < 2:
        rows = np.union1d(rows, [0, 1])  # the kernels need two rows, even to say NaN
    inside = ranks.subset(rows, np.arange(len(ranks.values)), settings.threads)
    return rows, WeightedTaus(inside, weights[:, rows], settings)


@dataclass(frozen=True)
class Windows:
    ranks: Ranks
    settings: Settings
    z: Floats
    at: Floats
    bandwidth: Floats
    kernel: str

    def __iter__(self) -> Iterator[Window]:
        for start in range(0, len(self.at), POINTS_AT_A_TIME):
            points = slice(start, start + POINTS_AT_A_TIME)
            weights = kernel_weights(self.z, self.at[points], self.bandwidth, self.kernel)
            yield Window(points, *weighted_source(self.ranks, weights, self.settings))
