"""An exponentially weighted matrix of tau-b that takes in several rows at a time.

The new rows' signs against the earlier rows form a matrix S, with each sign multiplied by the root
of its pair's weight. The scores then grow by S S', which BLAS computes in single precision. The
roots are rounded to whole numbers so small that every sum is exact, and so the same on any machine.
That rounding changes a tau by about 0.0001, which is why `ewm_kendall` uses `RunningTaus` instead.
"""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from blocktau._types import Floats, Indices
from blocktau.kernels import _native

LAGS = 256
# Single precision holds every whole number up to 2^24. The rest is room for rounding the roots up.
EXACT_TOTAL = 0.95 * 2**24


class BatchedTaus:
    """The taus of the last `reach` rows, each weighted `decay` times as much as the next.

    A new row is compared with the LAGS rows before it. A column looks further back until the rest
    weighs less than `tolerance` times its sum, as it must after a long gap or with many ties.
    """

    def __init__(
        self, p: int, reach: int, decay: float, min_periods: int, tolerance: float
    ) -> None:
        self.reach, self.decay, self.min_periods = reach, decay, min_periods
        self.tolerance = tolerance
        self.sums, self.overlap = np.zeros((3, p, p)), np.zeros((p, p), np.int32)
        # New pairs get more weight in place of old ones getting less, which would be a pass more.
        self.unit = 1.0
        # One variable in each row, newest first from the index `newest`.
        self.rows, self.newest, self.seen = np.empty((p, 0)), 0, 0

    def add(self, columns: Floats) -> None:
        """Take in a few rows, oldest first. `columns` is (p, rows)."""
        count = columns.shape[1]
        rows = self.in_front(columns)
        _native.count_overlaps(columns, 1, self.overlap)
        _native.count_overlaps(rows[:, self.reach : self.reach + count], -1, self.overlap)
        self.unit /= self.decay ** (2 * count)
        if self.unit > 1e50:
            self.sums /= self.unit
            self.unit = 1.0

        chosen = np.arange(len(rows))
        for lag in range(1, min(self.seen, self.reach), LAGS):
            self.compare(rows[:, : count + lag + LAGS], count, lag, chosen)
            if not len(chosen := self.still_open(rows, count, lag + LAGS, chosen)):
                break

    def in_front(self, columns: Floats) -> Floats:
        """Store the new rows, and return all that are kept, with NaN before the first ever seen."""
        p, count = columns.shape
        if count > self.newest:
            kept = self.rows[:, self.newest :][:, : min(self.seen, self.reach)]
            self.newest = count + LAGS
            self.rows = np.hstack([np.empty((p, self.newest)), kept, np.full((p, LAGS), np.nan)])
        self.newest, self.seen = self.newest - count, self.seen + count
        self.rows[:, self.newest : self.newest + count] = columns[:, ::-1]
        return self.rows[:, self.newest :]

    def compare(self, rows: Floats, count: int, lag: int, chosen: Indices) -> None:
        """Add the pairs of rows at LAGS lags from `lag` on, for the chosen columns against all."""
        lags = min(LAGS, self.seen - lag)
        weights = self.decay ** (2.0 * np.arange(count)[:, None] + np.arange(lag, lag + lags))
        scale = EXACT_TOTAL / weights.sum()
        roots = np.sqrt(scale * weights).round().astype(np.float32)
        signs = np.empty((len(rows), count, lags), np.float32)
        _native.weighted_signs(rows, lag, roots, signs)
        flat = signs.reshape(len(rows), -1)
        scores = (flat if len(chosen) == len(flat) else flat[chosen]) @ flat.T

        present, numbers = ~np.isnan(rows), dict[bytes, int]()
        keys = (row.tobytes() for row in np.packbits(present, axis=1))
        patterns = np.array([numbers.setdefault(key, len(numbers)) for key in keys], np.intp)
        present = present[np.unique(patterns, return_index=True)[1]]
        both = present[:, :count, None] & sliding_window_view(present[:, lag:], lags, 1)[:, :count]
        untied = (both * roots).reshape(len(both), -1) @ np.abs(flat, out=flat).T
        _native.add_to_sums(chosen, scores, untied, patterns, self.unit / scale, self.sums)

    def still_open(self, rows: Floats, count: int, lag: int, columns: Indices) -> Indices:
        """Return the columns whose rows from `lag` on weigh too much to be left out."""
        allowed = self.tolerance * self.sums[1].diagonal()[columns] / self.unit
        is_light = allowed < self.decay**lag / (1 - self.decay)
        if not is_light.any():
            return columns[:0]
        present = ~np.isnan(rows[columns[is_light], : self.reach])
        rest = present[:, lag:] @ self.decay ** np.arange(lag, present.shape[1])
        return columns[is_light][(rest > allowed[is_light]) & present[:, :count].any(axis=1)]

    def write(self, out: Floats) -> None:
        _native.sums_to_taus(self.sums, self.overlap, self.min_periods, out)
