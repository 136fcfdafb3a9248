"""Two-sided p-values of tau under independence, given each pair's overlap and its ties."""

from collections.abc import Iterator
from functools import cache
from itertools import product
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from blocktau._inference.pair_inflation import PairInflation
from blocktau._inference.serial_dependence import warn_of_few_stretches
from blocktau._inference.two_by_two import cut_columns, fisher_pvalues
from blocktau._types import Floats, Indices
from blocktau.kernels import (
    Panel,
    PlainTaus,
    Ranks,
    Settings,
    look_up_taus,
    normal_pvalues,
    overlap_ties,
    tally_taus,
)

NORMAL, EXACT, FISHER, NONE = range(4)
METHOD_NAMES = ("normal", "exact", "fisher", "none")
# Below this many rows, a pair without ties gets its exact p-value; and below this many, a pair with
# ties gets none.
EXACT_BELOW, TIED_FROM = 20, 10
# Skewness g multiplies the normal tail at z by about exp(g z^3 / 6) (Cramer). The normal p-value is
# in doubt where that is more than a factor of two, and more than a tenth of its logarithm. It takes
# a column in which one value fills over two thirds of the rows. g is computed as if that value were
# the least or the greatest: in the middle it gives no skewness, but a tail that is as heavy.
LEAST_ERROR, MOST_SKEW, LOPSIDED = np.log(2), 0.3, (2 / 3) ** 3
# The table of `UntiedTests` then takes 100 MB.
MOST_UNTIED_ROWS = 5000


class Tested(NamedTuple):
    tau: Floats
    n: NDArray[np.int32]
    pvalue: Floats
    method: NDArray[np.uint8]


def tested_panels(
    ranks: Ranks, panels: list[Panel], settings: Settings, inflation: PairInflation | None = None
) -> Iterator[Tested]:
    """A symmetric panel's p-values and methods are filled above its diagonal alone.

    Without `inflation`, the rows are taken as independent.
    """
    cuts, has_warned = cache(lambda: cut_columns(ranks)), False
    own_ties = None
    if ranks.complete.all():  # then a column has the same ties in every pair
        own_ties = ties_on_overlaps(ranks, np.arange(ranks.p), np.arange(1))

    def ties(rows: Indices, columns: Indices) -> Floats:
        if own_ties is None:
            return ties_on_overlaps(ranks, rows, columns)
        return np.broadcast_to(own_ties[:, rows], (3, len(rows), len(columns)))

    for panel, taus in zip(panels, PlainTaus(ranks, settings).panels(panels), strict=True):
        tau, x = taus[0], ties(panel.rows, panel.columns)
        y = (x if panel.symmetric else ties(panel.columns, panel.rows)).swapaxes(1, 2)
        # Shrinking tau, and not the p-value, keeps apart the pairs whose p-values would underflow.
        factors, shrunk = np.broadcast_to(1.0, tau.shape), tau
        if inflation is not None and inflation.is_needed:
            factors = inflation.between(panel.rows, panel.columns)
            shrunk = tau / np.sqrt(factors)
            is_lost = np.isnan(factors) & ~np.isnan(tau) & (panel.rows[:, None] != panel.columns)
            if is_lost.any() and not has_warned:
                warn_of_few_stretches("Some p-values are")
                has_warned = True
        pvalue, doubtful = np.zeros(tau.shape), np.zeros(tau.shape, np.uint8)
        normal_pvalues(
            shrunk, x, y, panel.symmetric, LOPSIDED, LEAST_ERROR, MOST_SKEW, pvalue, doubtful
        )
        n, method = x[0].astype(np.int32), doubtful * np.uint8(FISHER)
        if doubtful.any():
            rows, columns = places = np.nonzero(doubtful)
            exact = fisher_pvalues(cuts(), panel.rows[rows], panel.columns[columns])
            pvalue[places] = np.maximum(pvalue[places], inflated(exact, factors[places]))
        if n.min() < EXACT_BELOW:
            untied = (n < EXACT_BELOW) & (x[1] == 0) & (y[1] == 0) & ~np.isnan(shrunk)
            pvalue[untied] = inflated(exact_pvalues(tau[untied], n[untied]), factors[untied])
            method[untied] = EXACT
            pvalue[(n < TIED_FROM) & ~untied] = np.nan
        method[np.isnan(pvalue)] = NONE
        yield Tested(tau, n, pvalue, method)


def inflated(pvalues: Floats, factors: Floats) -> Floats:
    """Return the p-values of the same z-scores, if their variances are `factors` times as large."""
    if (factors == 1).all():
        return pvalues
    from scipy.special import ndtr, ndtri

    return np.where(factors > 1, 2 * ndtr(ndtri(pvalues / 2) / np.sqrt(factors)), pvalues)


class UntiedTests:
    """The p-values of columns without ties or gaps, which depend on the size of tau alone.

    `pvalues` has one for each number of discordant pairs up to half of all, so it rises. `counts`
    says how often `tally` has met each.
    """

    def __init__(self, n: int) -> None:
        self.pairs, self.method = n * (n - 1) // 2, EXACT if n < EXACT_BELOW else NORMAL
        tau = (self.pairs - 2 * np.arange(self.pairs // 2 + 1)) / self.pairs
        self.pvalues, self.counts = np.zeros(len(tau)), np.zeros(len(tau), np.int64)
        if self.method == EXACT:
            self.pvalues = exact_pvalues(tau, np.full(len(tau), n))
        else:
            ties = np.broadcast_to(np.array([n, 0.0, 0.0])[:, None, None], (3, 1, len(tau)))
            out = self.pvalues[None], np.zeros((1, len(tau)), np.uint8)
            normal_pvalues(tau[None], ties, ties, False, LOPSIDED, LEAST_ERROR, MOST_SKEW, *out)

    @staticmethod
    def pay_off(ranks: Ranks, settings: Settings, n_tests: int) -> bool:
        """Return whether they apply, and are fewer than the tests."""
        is_short = settings.min_periods <= ranks.n <= min(2 * n_tests**0.5, MOST_UNTIED_ROWS)
        return is_short and ranks.are_distinct

    def tally(self, tau: Floats, symmetric: bool) -> None:
        tally_taus(tau, symmetric, self.pairs, self.counts)

    def look_up(self, tau: Floats, table: Floats) -> Floats:
        """Return the entries of a table that is laid out as `pvalues` is."""
        look_up_taus(tau, self.pairs, table, out := np.empty(tau.shape))
        return out


def ties_on_overlaps(ranks: Ranks, rows: Indices, columns: Indices) -> Floats:
    """(3, rows, columns): the overlap, and the row's ordered tied pairs and triples within it."""
    others = columns[:1] if ranks.complete[columns].all() else columns
    counts = np.empty((3, len(rows), len(others)))
    for down, across in product(ranks.parts(len(rows)), ranks.parts(len(others))):
        values, places = ranks.dense(np.append(rows[down], others[across]))
        height = len(rows[down])
        overlap_ties(values, places[:height], places[height:], counts[:, down, across])
    return np.broadcast_to(counts, (3, len(rows), len(columns)))


@cache
def exact_tails() -> Floats:
    """[n, d]: the chance that a random order of n values has at most d discordant pairs."""
    tails, chances = np.ones((EXACT_BELOW, EXACT_BELOW**2 // 2)), np.ones(1)
    for n in range(2, EXACT_BELOW):
        chances = np.convolve(chances, np.full(n, 1 / n))
        tails[n, : len(chances)] = np.cumsum(chances)
    return tails


def exact_pvalues(tau: Floats, n: NDArray[np.int32]) -> Floats:
    discordant = np.rint((1 - np.abs(tau)) * n * (n - 1) / 4).astype(np.intp)
    return np.minimum(1, 2 * exact_tails()[n, discordant])
