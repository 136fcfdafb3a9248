"""Makes the history that a book might have had without its faults, to measure their effect.

No result is computed from this history.
"""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from blocktau._types import Flags, Floats
from blocktau.risk._alerts.fault import Fault
from blocktau.risk._book.history import History

# A stand-in is drawn from this many of the nearest days, which have a similar volatility.
NEARBY_DAYS = 126


def doubted(history: History, faults: Iterable[Fault]) -> Flags:
    flags = np.zeros(history.returns.shape, bool)
    for fault in faults:
        flags[fault.cells] = True
    return flags


def with_stand_ins(history: History, is_doubted: Flags) -> Floats:
    """Return the log returns, with a plausible one in place of each that is doubted.

    It is the asset's return on a nearby day, moved by its regression on the rest of the book. All
    assets draw the same days, so those that are doubted together keep their correlation.
    """
    returns, is_touched = history.returns.copy(), is_doubted.any(axis=0)
    rest = np.nan_to_num(returns) @ np.where(is_touched, 0, history.held[-1])
    draws = np.random.default_rng(0).random(len(returns))
    for place in np.flatnonzero(is_touched):
        own, rows = returns[:, place], np.flatnonzero(is_doubted[:, place])
        seen = np.flatnonzero(~is_doubted[:, place] & ~np.isnan(own))
        if not len(seen):
            own[rows] = 0
            continue
        count = min(NEARBY_DAYS, len(seen))
        first = np.clip(seen.searchsorted(rows) - count // 2, 0, len(seen) - count)
        donors = seen[first + (count * draws[rows]).astype(np.intp)]
        slope = own[seen] @ rest[seen] / (rest[seen] @ rest[seen] or 1)
        own[rows] = own[donors] + slope * (rest[rows] - rest[donors])
    return returns


def history_of(returns: Floats, like: History) -> History:
    """Return the history of the same amounts, with other returns."""
    has_return = ~np.isnan(returns)
    is_priced = like.waiting == 0
    is_priced[1:] |= has_return
    is_priced[0] |= has_return[0]
    logs = np.vstack([np.zeros_like(returns[:1]), np.nancumsum(returns, axis=0)])
    prices = pd.DataFrame(np.where(is_priced, np.exp(logs), np.nan), like.days, like.assets)
    return History.of(prices, like.held, like.least_days)
