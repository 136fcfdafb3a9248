"""The factor by which dependent rows inflate the variance of the tau of two independent columns.

Under independence, a row's term is the product of the two columns' centred ranks. So the factor
follows from each column's own dependence, and no pair's terms need be computed (Bartlett, 1935).
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from blocktau._inference.adjustment import adjusted_pvalues
from blocktau._inference.long_run import LEAST_TERMS, STRETCHES
from blocktau._inference.margins import midranks
from blocktau._inference.persistence import (
    CLEARLY,
    SUSPECTED,
    independence_pvalue,
    lag_one_scores,
    parts_of,
)
from blocktau._inference.serial_dependence import LEAST_ROWS, Dependence, ranks_in_time_order
from blocktau._inputs import span
from blocktau._limits import require_memory
from blocktau._types import Flags, Floats, Indices
from blocktau.kernels import Ranks, StoredRanks, centre_ranks

# Two columns must depend on their past at this false discovery rate. A suspicion then suffices.
DISCOVERED = 0.15
# Cycles and alternating signs are rarer than slow dependence, so their tests get this share of
# the level.
CYCLE_SHARE = 0.1
ROWS_FOR_CYCLES = 2048
# Values count as neighbours up to this lag, which serves a monthly series among daily rows.
FARTHEST_NEIGHBOUR = 31
# Events are rare if under this share of the pairs of rows is untied, as with 15% of ones.
RARELY_UNTIED = 0.25
ROWS_A_STRETCH, LEAST_EVENTS = 8, STRETCHES // 2


class PairInflation(NamedTuple):
    """The factor of two columns is 1 plus the inner product of their rows of `excess`."""

    excess: Floats
    observed: NDArray[np.int64]
    dependence: Dependence

    @classmethod
    def of(cls, ranks: Ranks, dependence: Dependence) -> "PairInflation":
        p = ranks.p
        if dependence.lags:
            return cls(
                np.sqrt(2) * autocorrelations(ranks.stored, dependence.lags),
                ranks.observed,
                dependence,
            )
        if dependence.lags is None and ranks.n >= LEAST_TERMS:
            values = ranks_in_time_order(ranks, dependence.times)
            pvalues, rare = dependence.pvalues.copy(), has_rare_events(ranks)
            for column in np.flatnonzero(rare):
                pvalues[column] = rare_event_pvalue(values[column])
            unclear = (pvalues > CLEARLY / p) & ~rare
            pvalues[unclear] = np.minimum(
                pvalues[unclear], cycle_pvalues(values[unclear, -ROWS_FOR_CYCLES:]) / CYCLE_SHARE
            )
            # One such column does no harm, since its partner's rows are still exchangeable.
            if np.count_nonzero(adjusted_pvalues(pvalues, "bh") < DISCOVERED) >= 2:
                return cls(
                    excess_power(values, ranks.tied > 0, pvalues < SUSPECTED),
                    ranks.observed,
                    dependence,
                )
        return cls(np.empty((p, 0)), ranks.observed, dependence)

    @property
    def is_needed(self) -> bool:
        return self.excess.size > 0

    def between(self, rows: Indices, columns: Indices) -> Floats:
        """Return the factor of each column in `rows` with each in `columns`, which are ranges."""
        products = self.excess[span(rows)] @ self.excess[span(columns)].T
        return self.settled(products, rows[:, None], columns)

    def of_pairs(self, first: Indices, second: Indices) -> Floats:
        products = [self.excess[a] @ self.excess[b] for a, b in zip(first, second, strict=True)]
        return self.settled(np.array(products), first, second)

    def settled(self, products: Floats, first: Indices, second: Indices) -> Floats:
        """A factor below 1 is mostly noise, and is not applied. Too large a one becomes NaN."""
        factors = 1 + np.maximum(products, 0)
        is_sorted, wanders = self.dependence.sorted_columns, self.dependence.wanders
        factors[is_sorted[first] & is_sorted[second]] = 1
        if self.is_needed and self.dependence.lags is None:
            most = np.maximum(self.observed / LEAST_ROWS, 1)
            is_too_large = (factors > most[first]) | (factors > most[second])
            factors[is_too_large | (wanders[first] & wanders[second])] = np.nan
        return factors


def has_rare_events(ranks: Ranks) -> Flags:
    is_long = ranks.observed >= ROWS_A_STRETCH * STRETCHES
    return is_long & (ranks.untied < RARELY_UNTIED * (ranks.untied + ranks.tied))


def rare_event_pvalue(column: NDArray[np.int32]) -> float:
    """Test the rows of a column that nearly always has one value for independence.

    The usual tests scale each sum by its own terms, which a few events cannot do. Here the events
    are summed over stretches of equal length, and neighbours are compared with their variance.
    """
    from scipy.special import ndtr

    scores = centre_ranks(column[None]).scores[0]
    squares = scores @ scores
    if squares**2 <= LEAST_EVENTS * np.sum(np.square(scores * scores)):
        return 1.0
    sums = np.add.reduceat(scores, len(scores) * np.arange(STRETCHES) // STRETCHES)
    products = scores[1:] * scores[:-1]
    spread = np.sqrt(max(products @ products, squares**2 / len(scores)))
    of_neighbours = float(ndtr(-products.sum() / spread))
    last = scores[-ROWS_FOR_CYCLES:]
    of_cycles = min(season_pvalues(last[None] - last.mean())[0], of_neighbours)
    return float(min(independence_pvalue(sums), of_cycles / CYCLE_SHARE))


def season_pvalues(scores: NDArray[np.floating]) -> Floats:
    """Fisher's (1929) test of the largest ordinate of each centred series' periodogram."""
    from scipy import fft

    size = fft.next_fast_len(scores.shape[1], real=True)
    count = (size - 1) // 2  # the frequencies that have both a sine and a cosine
    power = np.abs(fft.rfft(scores, size)[:, 1 : count + 1]) ** 2
    share = power.max(axis=1) / np.maximum(power.sum(axis=1), 1e-30)
    return count * (1 - share.astype(np.float64)) ** (count - 1)


def cycle_pvalues(ranks: NDArray[np.int32]) -> Floats:
    """Test each column for a season, and for a correlation of any sign at lag 1."""
    from scipy.special import ndtr

    pvalues = np.empty(len(ranks))
    for part in parts_of(ranks):
        scores = centre_ranks(ranks[part]).scores.astype(np.float32)
        at_lag_one = 2 * ndtr(-np.abs(lag_one_scores(scores)))
        pvalues[part] = np.minimum(season_pvalues(scores), at_lag_one)
    return pvalues


def excess_power(ranks: StoredRanks, tied: Flags, chosen: Flags) -> Floats:
    """Return how far each chosen column's squared cosine coefficients are from a flat spectrum.

    The other columns get zeros. For two columns whose squared coefficients a and b each have the
    mean 1, the mean of a b is 1 plus the inner product of their results.
    """
    from scipy import fft

    size = fft.next_fast_len(ranks.shape[1], real=True)
    advice = "If the rows are independent, pass hac_lags=0."
    require_memory(len(ranks) * size, "Allowing for dependent rows", advice)
    excess = np.zeros((len(ranks), size - 1))
    for part in parts_of(ranks):
        if len(columns := part.start + np.flatnonzero(chosen[part])):
            if tied[columns].any():
                scores = np.nan_to_num(midranks(ranks[columns]) - 0.5)
            else:
                scores = centre_ranks(ranks[columns]).scores
            power = fft.dct(scores, n=size, overwrite_x=True)[:, 1:]
            power *= power
            # Scattered gaps hide dependence, which a partner with the same gaps would still feel.
            scale = np.sqrt((size - 1) * share_with_a_neighbour(ranks[columns] >= 0))
            mean = power.mean(axis=1, keepdims=True)
            power -= mean
            power /= mean * scale[:, None]
            excess[columns] = power
    return excess


def share_with_a_neighbour(present: Flags) -> Floats:
    """Return the share of each column's values that are followed by another, at the best lag."""
    if present.all():
        return np.ones(len(present))
    lags = range(1, min(FARTHEST_NEIGHBOUR + 1, present.shape[1]))
    partners = [np.count_nonzero(present[:, lag:] & present[:, :-lag], axis=1) for lag in lags]
    return np.maximum(1, np.max(partners, axis=0)) / present.sum(axis=1)


def autocorrelations(ranks: StoredRanks, lags: int) -> Floats:
    """Return the autocorrelations of each column's midranks, with the shape (p, lags).

    Each is multiplied by the square root of the share of the column's values that have a partner at
    that lag. The product of two columns' entries is then their term in Bartlett's formula.
    """
    found = np.empty((len(ranks), lags))
    for part in parts_of(ranks):
        scores, present = np.nan_to_num(midranks(ranks[part]) - 0.5), ranks[part] >= 0
        variances = np.sum(scores**2, axis=1) / np.maximum(1, present.sum(axis=1))
        for lag in range(1, lags + 1):
            partners = np.sum(present[:, lag:] & present[:, :-lag], axis=1)
            scale = variances * np.sqrt(partners * present.sum(axis=1))
            products = np.einsum("pi,pi->p", scores[:, lag:], scores[:, :-lag])
            found[part, lag - 1] = products / np.where(scale > 0, scale, np.inf)
    return found
