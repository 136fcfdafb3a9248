"""Weights on the observations, whatever makes them: a kernel, the caller, a window or a half-life.

A pair of observations counts by the product of their weights.
"""

import math
from collections.abc import Callable
from numbers import Integral, Real
from typing import NamedTuple

import numpy as np

from blocktau._types import Floats, Indices
from blocktau.kernels import MAX_ROWS
from blocktau.smoothing import NEGLIGIBLE_WEIGHT, kernel_weights, relative_weights


class Window(NamedTuple):
    """The rows that have weight at any of some points, and their (points, rows) weights."""

    rows: Indices
    weights: Floats

    @classmethod
    def of(cls, weights: Floats) -> "Window":
        """`weights` has a column for every row of the data."""
        rows = np.flatnonzero(weights.any(axis=0))
        return cls(rows, weights[:, rows])


class Weighting(NamedTuple):
    """The row weights at each grid point. `at` returns those of a slice of the points."""

    n_points: int
    at: Callable[[slice], Window]


def by_kernel(z: Floats, at: Floats, bandwidth: Floats, kernel: str) -> Weighting:
    return Weighting(
        len(at), lambda points: Window.of(kernel_weights(z, at[points], bandwidth, kernel))
    )


def by_category(codes: Floats, chosen: Floats) -> Weighting:
    """Give the weight 1 to the rows of each chosen category, without a pass over the others."""
    order = np.argsort(codes, kind="stable")
    starts, ends = (np.searchsorted(codes[order], chosen, side) for side in ("left", "right"))

    def at(points: slice) -> Window:
        members = [
            order[start:end] for start, end in zip(starts[points], ends[points], strict=True)
        ]
        rows = np.unique(np.concatenate(members))
        return Window(rows, (codes[rows] == chosen[points, None]).astype(np.float64))

    return Weighting(len(chosen), at)


def by_caller(weights: Floats) -> Weighting:
    return Weighting(1, lambda points: Window.of(relative_weights(weights[None])))


class Decay(NamedTuple):
    """Weights by age: the last `reach` rows count, each `factor` times as much as the next."""

    reach: int
    factor: float

    @classmethod
    def of_window(cls, window: int) -> "Decay":
        if not (isinstance(window, Integral) and window >= 2):
            raise ValueError(f"window must be a whole number of rows from 2, not {window!r}.")
        return cls(min(int(window), MAX_ROWS), 1.0)

    @classmethod
    def of_halflife(cls, halflife: float) -> "Decay":
        is_number = isinstance(halflife, Real) and not isinstance(halflife, bool)
        if not (is_number and 0.01 <= halflife <= 1e12):
            raise ValueError(
                f"halflife must be a number of rows from 0.01 to 1e12, not {halflife!r}."
            )
        reach = min(-math.log2(NEGLIGIBLE_WEIGHT) * float(halflife) + 1, MAX_ROWS)
        return cls(int(reach), 0.5 ** (1 / float(halflife)))

    @property
    def is_window(self) -> bool:
        return self.factor == 1

    def rows_needed(self, min_periods: int | None) -> int:
        """The rows needed for a first result: by default a whole window, or 2 for a half-life."""
        if min_periods is not None and self.is_window and min_periods > self.reach:
            raise ValueError(f"min_periods is {min_periods}, but a window has {self.reach} rows.")
        return self.reach if min_periods is None and self.is_window else 2


def by_age(decay: Decay, n: int) -> Weighting:
    """Return the weights of the last n rows, in which the newest row has the weight 1."""
    return by_caller(decay.factor ** np.arange(n - 1.0, -1, -1))
