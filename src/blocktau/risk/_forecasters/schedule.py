"""The schedule of refits.

Days are counted from the start of the history, so that adding later prices never moves the date of
a fit.
"""

from collections.abc import Iterator
from threading import Lock
from typing import Any

import numpy as np
import pandas as pd

from blocktau.risk._book.history import History
from blocktau.risk._returns.universe import unfittable_assets
from blocktau.risk._returns.windows import ESTIMATION_DAYS, LEAST_WINDOW_DAYS
from blocktau.structure import find_groups

QUARTER = 63


def last_fit(day: int, every: int, first: int = LEAST_WINDOW_DAYS) -> int:
    """Return the day of the latest refit, or 0 if there has been none.

    Refits come every `every` days, and before that whenever the history has doubled, starting at
    `first` days.
    """
    if day >= every:
        return day - day % every
    return first * 2 ** (day // first).bit_length() // 2 if day >= first else 0


class Regrouping:
    """Supplies each day's groups: the given ones, or those last found from earlier returns."""

    def __init__(self, groups: Any) -> None:
        self.given, self.found = groups, dict[int, list[str]]()
        self.locks: dict[int, Lock] = {}

    def on(self, past: History) -> list[Any] | None:
        if not isinstance(self.given, str):
            return self.given
        # Groups change slowly, so they are found again only once the whole window is new.
        if not (day := last_fit(len(past), ESTIMATION_DAYS, 2 * QUARTER)):
            return None
        with self.locks.setdefault(day, Lock()):
            if day not in self.found:
                window = past.before(day).window(ESTIMATION_DAYS)
                self.found[day] = found_groups(window, past.least_days)
        return self.found[day]

    def ahead(self, history: History) -> Iterator[None]:
        """Precompute the groups for the whole history, yielding after each quarter."""
        for day in range(0, len(history) + 1, QUARTER):
            self.on(history.before(day))
            yield


def found_groups(window: pd.DataFrame, least_days: int) -> list[str]:
    """Cluster the assets into groups named G1, G2 and so on.

    An asset that cannot be fitted on the window forms its own group.
    """
    fits = ~window.columns.isin(list(unfittable_assets(window, least_days)))
    labels = np.zeros(len(fits), np.intp)
    if fits.any():
        labels[fits] = find_groups(window.to_numpy()[:, fits], warn=False)
    labels[~fits] = labels[fits].max(initial=-1) + 1 + np.arange((~fits).sum())
    return [f"G{label + 1:0{len(str(labels.max() + 1))}}" for label in labels]
