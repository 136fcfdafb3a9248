"""Adjusts p-values for the number of pairs tested."""

from typing import NamedTuple

import numpy as np

from blocktau._types import Floats, Indices
from blocktau.kernels import tally_pvalues

ADJUSTMENTS = ("bh", "holm", "none", None)
MANY, SAMPLED = 150_000, 20_000
# A bin holds the p-values that agree in all but so many bits, and so to 0.1%.
BIN_SHIFT = 42


def check_adjust(adjust: str | None) -> None:
    if adjust not in ADJUSTMENTS:
        raise ValueError(f"adjust must be 'bh', 'holm' or 'none', not {adjust!r}.")


def adjusted_pvalues(pvalues: Floats, adjust: str | None) -> Floats:
    """Adjust by Benjamini and Hochberg's method or Holm's. A NaN does not count as a test."""
    if adjust is None or adjust == "none":
        return pvalues
    if len(pvalues) > MANY and len(np.unique(pvalues[:SAMPLED])) < SAMPLED / 4:
        import pandas as pd

        # Few rows give few different p-values, and hashing them is quicker than sorting all.
        places, distinct = pd.factorize(pvalues, use_na_sentinel=False)
        return adjusted_distinct(distinct, np.bincount(places), adjust)[places]
    return adjusted_distinct(pvalues, None, adjust)


def adjusted_distinct(pvalues: Floats, repeats: Indices | None, adjust: str) -> Floats:
    # NumPy's vectorised sort is not used on an array with NaN, so NaN is replaced by 2.
    order = np.argsort(np.fmin(pvalues, 2))[: np.count_nonzero(~np.isnan(pvalues))]
    rising, counts = pvalues[order], np.ones(len(order), int) if repeats is None else repeats[order]
    up_to, total = np.cumsum(counts), counts.sum()
    if adjust == "bh":
        rising *= total / up_to
        np.minimum.accumulate(rising[::-1], out=rising[::-1])
    else:
        rising *= total - up_to + counts
        np.maximum.accumulate(rising, out=rising)
    adjusted = np.full(len(pvalues), np.nan)
    adjusted[order] = np.minimum(rising, 1, out=rising)
    return adjusted


def adjusted_counted(pvalues: Floats, counts: Indices, adjust: str | None) -> Floats:
    """Adjust p-values that each occur as often as `counts` says. One that never does gets NaN."""
    if adjust is None or adjust == "none":
        return pvalues
    return adjusted_distinct(np.where(counts > 0, pvalues, np.nan), counts, adjust)


class PvalueBins(NamedTuple):
    """A summary of more p-values than fit in memory: each bin's count, least and greatest."""

    counts: Indices
    low: Floats
    high: Floats

    @classmethod
    def empty(cls) -> "PvalueBins":
        size = (int(np.float64(1).view(np.int64)) >> BIN_SHIFT) + 1
        return cls(np.zeros(size, np.int64), np.ones(size), np.zeros(size))

    def tally(self, pvalues: Floats, symmetric: bool) -> None:
        tally_pvalues(pvalues, symmetric, BIN_SHIFT, *self)

    def adjusted(self, least: Floats, adjust: str | None) -> tuple[Floats, Floats]:
        """Adjust the least p-values, given in rising order. Return a lower and an upper bound.

        Benjamini and Hochberg's value is the minimum of p m / rank over all larger p-values too. A
        bin's greatest gives one such term, and none of its terms is below that of its least.
        """
        if adjust is None or adjust == "none" or not len(least):
            return least, least
        total, rank = self.counts.sum(), np.arange(1, len(least) + 1)
        if adjust == "holm":
            exact = np.minimum(1, np.maximum.accumulate(least * (total - rank + 1)))
            return exact, exact
        own = np.minimum.accumulate((least * (total / rank))[::-1])[::-1]
        up_to = np.cumsum(self.counts)
        later = (up_to > len(least)) & (self.counts > 0)
        lower, upper = (
            np.minimum(
                own, np.min(np.maximum(p[later], least[-1]) * (total / up_to[later]), initial=1)
            )
            for p in (self.low, self.high)
        )
        return lower, upper
