"""Newey and West's variance, for rows that are dependent up to some lag."""

import numpy as np

from blocktau._types import Floats


def check_lags(hac_lags: int | None, n: int) -> int:
    if hac_lags is not None and not (isinstance(hac_lags, int | np.integer) and 0 <= hac_lags < n):
        raise ValueError(f"hac_lags must be a whole number from 0 to {n - 1}, not {hac_lags!r}.")
    return int(hac_lags or 0)


def pooled_over_lags(terms: Floats, lags: int) -> Floats:
    """Moving sums along the last axis, whose squares add up to the Newey-West variance."""
    if lags == 0:
        return terms
    running = np.cumsum(np.pad(terms, [(0, 0)] * (terms.ndim - 1) + [(lags + 1, lags)]), axis=-1)
    return (running[..., lags + 1 :] - running[..., : -lags - 1]) / np.sqrt(lags + 1)
