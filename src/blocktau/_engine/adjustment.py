"""Adjusts p-values for the number of pairs tested."""

import numpy as np

from blocktau._types import Floats, Indices

ADJUSTMENTS = ("bh", "holm", "none", None)
MANY, SAMPLED = 150_000, 20_000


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
