"""Tests whose statistic is the largest of many studentised contrasts.

Contrasts are added a batch at a time. Each resample keeps only its largest so far, so the memory
does not grow with the number of contrasts, and no covariance matrix is inverted.
"""

from typing import Any

import numpy as np

from blocktau._types import Floats, Seed

ROUNDING = 1e-9
# Longer stretches cut less dependence at their ends, but a test needs many stretches for its power.
ENOUGH_STRETCHES = 30


def check_resamples(n_resamples: int) -> None:
    if not (isinstance(n_resamples, int | np.integer) and n_resamples >= 1):
        raise ValueError(f"n_resamples must be a whole number from 1, not {n_resamples!r}.")


class MaximumTest:
    def __init__(self, n_resamples: int) -> None:
        self.largest = np.zeros(n_resamples)

    def record(self, draws: Floats) -> None:
        """Take the resampled statistics, which have the shape (contrasts, resamples)."""
        self.largest = np.maximum(self.largest, np.abs(draws).max(axis=0, initial=0))

    def pvalue(self, statistics: Any) -> Any:
        # A resample that equals the sample counts, although it was computed in single precision.
        smaller = np.searchsorted(np.sort(self.largest), statistics * (1 - 1e-4))
        return (1 + len(self.largest) - smaller) / (1 + len(self.largest))


def in_standard_errors(deviations: Floats, se: Floats) -> Floats:
    """A contrast that is undefined, or zero without any variance, gives NaN."""
    certain = (se <= ROUNDING) & (np.abs(deviations) > ROUNDING)
    return np.where(certain, np.inf, np.abs(deviations) / np.where(se > ROUNDING, se, np.nan))


class RowBootstrap(MaximumTest):
    """The studentised bootstrap of jackknife terms, for independent rows."""

    def __init__(self, n: int, n_resamples: int, rng: Seed) -> None:
        super().__init__(n_resamples)
        counts = np.random.default_rng(rng).multinomial(n, np.full(n, 1 / n), n_resamples)
        self.counts = counts.T.astype(np.float32)

    def add(self, deviations: Floats, terms: Floats, least_se: Floats) -> Floats:
        """Add contrasts with their jackknife terms, and return their sizes in standard errors."""
        se = np.maximum(np.sqrt(np.sum(terms**2, axis=1)), least_se)
        usable = np.isfinite(deviations) & (se > ROUNDING)
        unit = (terms[usable] / se[usable, None]).astype(np.float32)
        floor = np.maximum(least_se[usable] / se[usable], 1e-3).astype(np.float32)[:, None]
        # Each resample is studentised by its own error, which carries the skewness of the terms.
        # With the sample's error in its place, the test rejects too often.
        sums = unit @ self.counts
        variances = unit**2 @ self.counts - sums**2 / len(self.counts)
        self.record(sums / np.sqrt(np.maximum(variances, floor**2)))
        return in_standard_errors(deviations, se)


class SignFlips(MaximumTest):
    """The randomisation test that changes the signs of whole stretches of rows.

    A contrast is a sum over the rows. Under the null hypothesis, its sums over stretches that are
    longer than the lags are nearly independent and symmetric about zero. The test keeps its level
    even with few stretches (Canay, Romano and Shaikh, 2017). Without lags, a stretch is one row.
    """

    def __init__(self, n: int, lags: int, n_resamples: int, rng: Seed) -> None:
        super().__init__(n_resamples)
        count = n // max(lags + 1, min(2 * lags, n // ENOUGH_STRETCHES))
        self.starts = np.arange(count) * n // count
        signs = np.random.default_rng(rng).integers(2, size=(count, n_resamples), dtype=np.int8)
        self.signs = (2 * signs - 1).astype(np.float32)

    def add(self, summands: Floats, least_se: Any = 0.0, weight: Any = 1.0) -> Floats:
        """Add contrasts, given as (contrasts, n) summands. Return their sizes in standard errors.

        Each size is multiplied by `weight`, which gives some contrasts more of the test's level.
        """
        count, zeros = len(self.starts), np.zeros(len(summands))
        sums = summands if count == summands.shape[1] else np.add.reduceat(summands, self.starts, 1)
        totals, squares = sums.sum(axis=1), np.einsum("ci,ci->c", sums, sums)
        least_se, weight = least_se + zeros, weight + zeros
        usable = squares > ROUNDING**2
        norms = np.sqrt(squares[usable])[:, None]

        def studentised(unit_totals: Floats) -> Floats:
            variances = np.maximum((count - unit_totals**2) / (count - 1), 1e-3)
            floor = (least_se[usable, None] / norms).astype(unit_totals.dtype)
            scaled = unit_totals * weight[usable, None].astype(unit_totals.dtype)
            return scaled / np.maximum(np.sqrt(variances), floor)

        self.record(studentised((sums[usable] / norms).astype(np.float32) @ self.signs))
        sizes = np.full(len(summands), np.nan)
        sizes[usable] = np.abs(studentised(totals[usable, None] / norms))[:, 0]
        return sizes
