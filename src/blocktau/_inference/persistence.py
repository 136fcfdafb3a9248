"""What the columns of a table say of their own past, and whether a sorting explains it."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from blocktau._inference.long_run import NOTICED, Spectrum
from blocktau._types import Flags, Floats, Indices
from blocktau.kernels import StoredRanks, centre_ranks, rank_columns

# A column is clearly dependent below the first p-value, and may be so below the second.
CLEARLY, SUSPECTED = 0.01, 0.4
LONG_STRETCHES = 16
# A column holds levels, such as years or categories, if it has this many rows for each value.
ROWS_A_LEVEL = 10
VALUES_AT_A_TIME = 2**17


class Persistence(NamedTuple):
    """For each column: the p-value of its rows' independence, and its slow share of variance.

    The slow share lies between 16 equal stretches of the column, and counts as 0 unless the p-value
    is small. `sizes` has an entry for each row: how far its ranks are from the middle, beyond what
    is usual. That is a measure of volatility, which can cluster while the levels are uncorrelated.
    """

    pvalues: Floats
    slow_shares: Floats
    sizes: Floats

    @classmethod
    def of(cls, ranks: StoredRanks) -> "Persistence":
        (pvalues, shares), sizes = np.empty((2, len(ranks))), np.zeros(ranks.shape[1])
        for part in parts_of(ranks):
            centred = centre_ranks(ranks[part], LONG_STRETCHES)
            pvalues[part] = Spectrum.of(centred.scores).independence_pvalues()
            shares[part] = centred.shares
            sizes += centred.sizes
        return cls(pvalues, np.where(pvalues < CLEARLY, shares, 0), sizes)


def parts_of(values: NDArray[Any] | StoredRanks) -> list[slice]:
    """Cut the columns, which are the rows of `values`, into parts that stay in cache."""
    step = max(1, VALUES_AT_A_TIME // values.shape[1])
    return [slice(start, start + step) for start in range(0, len(values), step)]


def following_a_sorted_column(ranks: StoredRanks, drifts: Flags) -> Flags:
    """If some column is sorted, mark those that scatter independently about a trend in it.

    Sorting independent rows by one column gives a trend to every column that is related to it. The
    trend may turn once, or have any shape if that column holds levels. Only the columns that
    `drifts` marks are examined.
    """
    found, columns = np.zeros(len(ranks), bool), np.flatnonzero(drifts)
    if len(columns) < 2 or (key := sorted_column(ranks, columns)) is None:
        return found
    from scipy.special import ndtr

    by_level = holds_levels(key)
    for column in columns:
        if by_level:
            residuals = np.nan_to_num(within_levels(ranks[column], key))
        else:
            residuals = detrended(ranks[column][ranks[column] >= 0].astype(np.float64))
        pvalue = min(
            independence_pvalue(residuals), float(ndtr(-lag_one_scores(residuals[None])[0]))
        )
        found[column] = pvalue > NOTICED / len(columns)
    return found


def is_merely_sorted(ranks: StoredRanks, trending: Flags) -> bool:
    """Given that a sorting explains the `trending` columns, say whether it explains the table."""
    if trending.sum() < 2:
        return False
    if trending.all():
        return True
    # Two columns of dates follow each other too, and say nothing of the other columns.
    if are_monotone(ranks[trending]).all():
        return False
    return independence_pvalue(Persistence.of(ranks[~trending]).sizes) > CLEARLY


def lag_one_scores(scores: NDArray[Any]) -> Floats:
    """Return the z-score of each centred series' autocorrelation at lag 1."""
    products = scores[:, 1:] * scores[:, :-1]
    spread = np.sqrt(np.einsum("ki,ki->k", products, products))
    return products.sum(axis=1) / np.maximum(spread, 1e-30)


def holds_levels(column: NDArray[np.int32]) -> bool:
    return bool(ROWS_A_LEVEL * np.count_nonzero(np.bincount(column + 1)) <= len(column))


def within_levels(column: NDArray[np.int32], levels: NDArray[np.int32]) -> Floats:
    """Standardise a column's ranks within each level of another column. A gap becomes NaN."""
    codes, present = levels + 1, column >= 0
    counts = np.maximum(1, np.bincount(codes, present))
    deviations = present * (column - (np.bincount(codes, present * column) / counts)[codes])
    spreads = np.sqrt(np.bincount(codes, deviations**2) / counts)
    return np.where(present, deviations / np.maximum(spreads, 1e-9)[codes], np.nan)


def ranked_within_levels(ranks: StoredRanks, levels: NDArray[np.int32]) -> NDArray[np.int32]:
    def read(part: slice) -> Floats:
        return np.stack([within_levels(column, levels) for column in ranks[part]])

    return rank_columns(read, ranks.shape[1], len(ranks)).values


def without_effect_of(covariate: NDArray[np.int32], sizes: Floats) -> Floats:
    """A volatility that follows a covariate's levels, or its sorted values, is no dependence."""
    if holds_levels(covariate):
        codes = covariate + 1
        return sizes - (np.bincount(codes, sizes) / np.maximum(1, np.bincount(codes)))[codes]
    if are_monotone(covariate[None])[0]:
        rows = np.arange(len(sizes))
        return sizes - np.polynomial.Polynomial.fit(rows, sizes, 2)(rows)
    return sizes


def detrended(values: Floats) -> Floats:
    """Return the residuals from a trend that is monotone, or that turns once if it has to."""
    from scipy.ndimage import uniform_filter1d
    from scipy.optimize import isotonic_regression

    def best_of(turns: list[tuple[int, bool]]) -> Floats:
        fits = (
            np.append(
                isotonic_regression(values[:turn], increasing=rises).x,
                isotonic_regression(values[turn - 1 :], increasing=not rises).x[1:],
            )
            for turn, rises in turns
        )
        return min((np.round(values - fit, 6) for fit in fits), key=lambda left: left @ left)

    residuals = best_of([(len(values), True), (len(values), False)])
    if independence_pvalue(residuals) > NOTICED:
        return residuals
    # The turn is at an extreme of the values if there is little noise, or else of their local mean.
    smooth = uniform_filter1d(values, 1 + len(values) // LONG_STRETCHES)
    peaks = [(1 + int(each.argmax()), True) for each in (values, smooth)]
    troughs = [(1 + int(each.argmin()), False) for each in (values, smooth)]
    return best_of(peaks + troughs)


def independence_pvalue(series: Floats) -> float:
    return float(Spectrum.of(series[None]).independence_pvalues()[0])


def sorted_column(ranks: StoredRanks, among: Indices) -> NDArray[np.int32] | None:
    """Return the first of these columns whose values only rise or only fall."""
    # A few rows rule out most columns.
    for column in among[are_monotone(ranks[among, :: 1 + ranks.shape[1] // 16])]:
        if are_monotone(ranks[[column]])[0]:
            return ranks[column]
    return None


def are_monotone(ranks: NDArray[np.int32]) -> Flags:
    rises, falls = (
        np.all((each == np.maximum.accumulate(each, axis=1)) | (each < 0), axis=1)
        for each in (ranks, ranks[:, ::-1])
    )
    return rises | falls
