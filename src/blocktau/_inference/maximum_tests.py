"""Tests whose statistic is the largest of many studentised contrasts.

Contrasts are added a batch at a time. Each resample keeps only its largest so far, so the memory
does not grow with the number of contrasts, and no covariance matrix is inverted.
"""

from typing import Any

import numpy as np

from blocktau._inference.long_run import allowed_sizes
from blocktau._inference.serial_dependence import Dependence, in_time_order, warn_of_few_stretches
from blocktau._inputs import Blocks, Grouping
from blocktau._types import Floats, Indices, Seed

ROUNDING = 1e-9
MOST_TERMS = 10**10
# A contrast gets an allowance of its own for dependent rows if its p-value is below this.
STANDS_OUT = 0.002
# Longer stretches cut less dependence at their ends, but a test needs many stretches for its power.
ENOUGH_STRETCHES = 30


def check_resamples(n_resamples: int) -> None:
    if not (isinstance(n_resamples, int | np.integer) and n_resamples >= 1):
        raise ValueError(f"n_resamples must be a whole number from 1, not {n_resamples!r}.")


def blocks_to_test(grouping: Grouping, blocks: Blocks | None, n: int) -> Indices:
    """List the blocks as pairs of group codes. Too many pairs of columns are refused first."""
    sizes = grouping.sizes
    listed = None if blocks is None else grouping.listed(blocks)
    n_pairs = (
        (sizes.sum() ** 2 - sizes @ sizes) // 2
        if listed is None
        else sizes[listed].prod(axis=1).sum()
    )
    if int(n_pairs) * n > MOST_TERMS:
        raise ValueError(
            f"{n_pairs:,} pairs times {n:,} rows is past the limit of {MOST_TERMS:,}. Test some "
            "blocks, with blocks=."
        )
    return np.column_stack(np.triu_indices(len(sizes), 1)) if listed is None else listed


class MaximumTest:
    def __init__(self, dependence: Dependence, n_resamples: int) -> None:
        self.dependence, self.largest = dependence, np.zeros(n_resamples)
        self.total_inflation, self.n_contrasts = 0.0, 0
        self.is_withheld = bool(dependence.wanders.mean() > 0.5)
        if self.is_withheld:
            warn_of_few_stretches("The p-values are")

    @property
    def inflation(self) -> float:
        """The mean factor on the contrasts' variances by which they allow for dependent rows."""
        return self.total_inflation / self.n_contrasts if self.n_contrasts else 1.0

    def allowed(self, sizes: Floats, terms: Floats) -> Floats:
        """Make the sizes of contrasts allow for the dependence that their terms show."""
        if self.dependence.lags is None:
            terms = in_time_order(terms, self.dependence.times)
            own_level = np.inf if self.dependence.is_confounded else STANDS_OUT
            # A false alarm costs a test more than an interval, so it takes half the level.
            sizes, inflations = allowed_sizes(sizes, terms, self.dependence.level / 2, own_level)
            self.count(inflations[~np.isnan(sizes)])
        return sizes

    def count(self, inflations: Floats) -> None:
        self.total_inflation += float(inflations.sum())
        self.n_contrasts += len(inflations)

    def record(self, draws: Floats) -> None:
        """Take the resampled statistics, which have the shape (contrasts, resamples)."""
        self.largest = np.maximum(self.largest, np.abs(draws).max(axis=0, initial=0))

    def pvalue(self, statistics: Any) -> Any:
        if self.is_withheld:
            return np.full(np.shape(statistics), np.nan)
        # A resample that equals the sample counts, although it was computed in single precision.
        smaller = np.searchsorted(np.sort(self.largest), statistics * (1 - 1e-4))
        return (1 + len(self.largest) - smaller) / (1 + len(self.largest))


def in_standard_errors(deviations: Floats, se: Floats) -> Floats:
    """A contrast that is undefined, or zero without any variance, gives NaN."""
    certain = (se <= ROUNDING) & (np.abs(deviations) > ROUNDING)
    return np.where(certain, np.inf, np.abs(deviations) / np.where(se > ROUNDING, se, np.nan))


class RowBootstrap(MaximumTest):
    """The studentised bootstrap of jackknife terms. It serves unless the lags are fixed."""

    def __init__(self, n: int, dependence: Dependence, n_resamples: int, rng: Seed) -> None:
        super().__init__(dependence, n_resamples)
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
        return self.allowed(in_standard_errors(deviations, se), terms)


class SignFlips(MaximumTest):
    """The randomisation test that changes the signs of whole stretches of rows.

    A contrast is a sum over the rows. Under the null hypothesis, its sums over stretches that are
    longer than the lags are nearly independent and symmetric about zero. The test keeps its level
    even with few stretches (Canay, Romano and Shaikh, 2017). Unless the lags are fixed, a
    stretch is one row.
    """

    def __init__(self, n: int, dependence: Dependence, n_resamples: int, rng: Seed) -> None:
        super().__init__(dependence, n_resamples)
        lags = dependence.lags or 0
        count = n // max(lags + 1, min(2 * lags, n // ENOUGH_STRETCHES))
        self.starts = np.arange(count) * n // count
        signs = np.random.default_rng(rng).integers(2, size=(count, n_resamples), dtype=np.int8)
        self.signs = (2 * signs - 1).astype(np.float32)

    def add(
        self, summands: Floats, terms: Floats, least_se: Any = 0.0, weight: Any = 1.0
    ) -> Floats:
        """Add contrasts, given as (contrasts, n) summands. Return their sizes in standard errors.

        `terms` are the summands less their estimated means. Each size is multiplied by `weight`,
        which gives some contrasts more of the test's level.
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
        if self.dependence.lags:
            self.count(squares[usable] / np.einsum("ci,ci->c", summands, summands)[usable])
        return weight * self.allowed(sizes / weight, terms)
