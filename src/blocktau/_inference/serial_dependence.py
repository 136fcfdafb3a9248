"""Dependence between nearby rows: how to notice it, and how to allow for it in a variance."""

from statistics import NormalDist
from typing import Any

import numpy as np
from numpy.typing import NDArray

from blocktau._inference.calibration import warn_of_calibration
from blocktau._inference.margins import midranks, tie_sizes
from blocktau._inputs import require_time_order
from blocktau._types import Floats
from blocktau.kernels import Ranks

# A test needs this many stretches of hac_lags + 1 rows. With fewer, no p-value can be below 0.05.
LEAST_STRETCHES = 6
# Two AR(1) columns with this coefficient make a 5% test of their tau reject in 7% of samples.
HARMFUL_AUTOCORRELATION, FALSE_ALARMS = 0.3, 1e-3
# The check reads a sample of the data, so that it costs little beside the estimate.
ROWS_CHECKED, COLUMNS_CHECKED, LEAST_VALUES = 10_000, 200, 30
VALUES_AT_A_TIME = 2**20


def check_lags(hac_lags: int | None, n: int, rows: Any = None) -> int:
    """Return the number of lags. `rows` is the index, whose dates must then be in order."""
    if hac_lags is not None and not (isinstance(hac_lags, int | np.integer) and 0 <= hac_lags < n):
        raise ValueError(f"hac_lags must be a whole number from 0 to {n - 1}, not {hac_lags!r}.")
    if hac_lags:
        require_time_order(rows, either_way=True)
    return int(hac_lags or 0)


def check_lags_of_test(hac_lags: int | None, n: int, rows: Any) -> int:
    most = max(0, n // LEAST_STRETCHES - 1)
    if isinstance(hac_lags, int | np.integer) and hac_lags > most:
        raise ValueError(
            f"hac_lags={hac_lags} is too many for {n:,} rows. A test needs {LEAST_STRETCHES} "
            f"stretches of hac_lags + 1 rows, so the most is {most}."
        )
    return check_lags(hac_lags, n, rows)


def pooled_over_lags(terms: Floats, lags: int) -> Floats:
    """Moving sums along the last axis, whose squares add up to the Newey-West variance."""
    if lags == 0:
        return terms
    running = np.cumsum(np.pad(terms, [(0, 0)] * (terms.ndim - 1) + [(lags + 1, lags)]), axis=-1)
    return (running[..., lags + 1 :] - running[..., : -lags - 1]) / np.sqrt(lags + 1)


def autocorrelations(ranks: NDArray[np.int32], lags: range) -> Floats:
    """Return the autocorrelations of each column's midranks, with the shape (p, lags).

    Each is multiplied by the square root of the share of the column's values that have a partner at
    that lag. The product of two columns' entries is then their term in Bartlett's formula.
    """
    found = np.empty((len(ranks), len(lags)))
    step = max(1, VALUES_AT_A_TIME // ranks.shape[1])
    for part in (slice(start, start + step) for start in range(0, len(ranks), step)):
        centred, present = np.nan_to_num(midranks(ranks[part]) - 0.5), ranks[part] >= 0
        variances = np.sum(centred**2, axis=1) / np.maximum(1, present.sum(axis=1))
        for place, lag in enumerate(lags):
            partners = np.sum(present[:, lag:] & present[:, :-lag], axis=1)
            scale = variances * np.sqrt(partners * present.sum(axis=1))
            products = np.einsum("pi,pi->p", centred[:, lag:], centred[:, :-lag])
            found[part, place] = products / np.where(scale > 0, scale, np.inf)
    return found


def persistence(ranks: Ranks, lag: int) -> Floats:
    """Return the sizes of those autocorrelations at `lag` that are both harmful and significant."""
    some = ranks.values[:: -(-len(ranks.values) // COLUMNS_CHECKED)]
    if ranks.n > ROWS_CHECKED:
        columns = np.arange(0, len(ranks.values), -(-len(ranks.values) // COLUMNS_CHECKED))
        some = ranks.subset(np.arange(ranks.n - ROWS_CHECKED, ranks.n), columns).values
    counts = np.sum(some >= 0, axis=1)
    usable = counts - tie_sizes(some).max(axis=1) >= LEAST_VALUES
    if not usable.any() or lag >= some.shape[1]:
        return np.empty(0)
    sizes = np.abs(autocorrelations(some[usable], range(lag, lag + 1))[:, 0])
    chance = -NormalDist().inv_cdf(FALSE_ALARMS / 2 / len(some)) / np.sqrt(counts[usable])
    return sizes[sizes > np.maximum(HARMFUL_AUTOCORRELATION, chance)]


def warn_of_dependence(hac_lags: int | None, ranks: Ranks, others: Ranks | None = None) -> None:
    """Warn if two columns depend on their own past for longer than `hac_lags` allows.

    One such column does no harm, since its partner's rows are then still exchangeable. With
    `others`, the two must come from different tables. A `hac_lags` of 0 turns the check off.
    """
    if hac_lags == 0:
        return
    lag = (hac_lags or 0) + 1
    found = [persistence(side, lag) for side in (ranks, others) if side is not None]
    if min(map(len, found)) >= (2 if others is None else 1):
        advice = "Raise hac_lags" if hac_lags else "For a time series, set hac_lags"
        warn_of_calibration(
            f"The rows depend on each other: the ranks have an autocorrelation of up to "
            f"{np.concatenate(found).max():.2f} at lag {lag}. P-values are then too small, and "
            f"intervals too short. {advice}, and use returns in place of prices. If the rows are "
            "independent and were only sorted, pass hac_lags=0."
        )
