"""The walk-forward loop that all methods share. The next day's forecast is its last step."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import chain
from typing import Any

import numpy as np
import pandas as pd

from blocktau._types import Indices
from blocktau.kernels import side_by_side, thread_count
from blocktau.risk._arguments import check_alpha
from blocktau.risk._book.history import History
from blocktau.risk._book.holdings import Holdings
from blocktau.risk._forecasters.choice import Method, SharedFits, forecasters_for
from blocktau.risk._forecasters.dynamic import Dynamic
from blocktau.risk._forecasters.schedule import Regrouping
from blocktau.risk._forecasters.static import Static
from blocktau.risk._results import Forecast
from blocktau.risk._returns.dates import as_day, days_of
from blocktau.risk._returns.windows import ESTIMATION_DAYS, LEAST_WINDOW_DAYS

ALPHAS = (0.01, 0.025, 0.05)
# With fewer assets most time is spent in Python, where the GIL makes threads useless.
THREADED_ASSETS = 150
# A book exists on a day if more than this share of its gross exposure can be forecast.
EXISTING_SHARE = 0.5


class Walk:
    """Runs several methods forward on one portfolio, showing each only the earlier days."""

    def __init__(
        self, holdings: Holdings, methods: Iterable[Method], alphas: Any, seed: int = 0
    ) -> None:
        self.alphas: list[float] = list(dict.fromkeys(alphas if np.iterable(alphas) else [alphas]))
        for alpha in self.alphas or [alphas]:
            check_alpha(alpha)
        self.holdings, self.history = holdings, holdings.history
        self.regrouping = Regrouping(holdings.groups)
        self.seed, shared = seed, SharedFits(holdings, self.regrouping, seed)
        self.forecasters, self.methods = forecasters_for(methods, shared, self.alphas)

    def days(self, start: Any = None, end: Any = None) -> range:
        """Return the positions of the days to backtest.

        By default they start after the first two years, or after the first half of the history if
        that is shorter.
        """
        dates = days_of(self.history.days)[1:]
        first = max(LEAST_WINDOW_DAYS, min(ESTIMATION_DAYS, len(dates) // 2))
        if start is not None:
            first = max(LEAST_WINDOW_DAYS, int((dates < as_day(start, dates, "start")).sum()))
        last = len(dates) if end is None else int((dates <= as_day(end, dates, "end")).sum())
        if last - first < 2:
            raise ValueError(
                f"There are no days to backtest. The returns run from {dates[0]} to {dates[-1]}, "
                f"and the first forecast needs {LEAST_WINDOW_DAYS} of them."
            )
        return range(first, last)

    def existing(self, days: range) -> Indices:
        """Return those of the days on which the book existed."""
        return days.start + np.flatnonzero(self.history.covered_shares[days] > EXISTING_SHARE)

    def pasts(self, days: Indices) -> Iterator[tuple[History, bool]]:
        """Yield the history that is shown for each day, and whether its amounts are new."""
        book = self.history
        for day in days.tolist():
            held = self.history.held[day]
            is_new = self.holdings.changes and (
                book is self.history or (held != book.held[0]).any()
            )
            if is_new:
                book = self.history.holding(held)
            yield book.before(day), bool(is_new)

    def through(
        self,
        days: Indices,
        cases: Sequence[tuple[str, int]],
        progress: Callable[[float], None] = lambda share: None,
    ) -> list[pd.DataFrame]:
        """Return a table of forecasts and realised losses for each (method, horizon) in `cases`."""
        risks, done = np.empty((len(cases), len(self.alphas), len(days), 2)), np.zeros(len(cases))

        def advance(own: list[int]) -> Iterator[None]:
            forecasters = [self.forecasters[cases[case][0]] for case in own]
            for step, (past, is_new) in enumerate(self.pasts(days)):
                for forecaster in dict.fromkeys(forecasters) if is_new else ():
                    forecaster.start_over()
                for case, forecaster in zip(own, forecasters, strict=True):
                    distribution = forecaster.loss_distribution(past, cases[case][1])
                    risks[case, :, step] = [distribution.var_and_es(alpha) for alpha in self.alphas]
                    done[case] = step + 1
                progress(done.sum() / (len(cases) * len(days)))
                yield

        # Forecasters of one class may share their fits, so they run on the same thread.
        kinds = [type(self.forecasters[method]) for method, _ in cases]
        lanes = [
            advance([case for case, kind in enumerate(kinds) if kind is own])
            for own in dict.fromkeys(kinds)
        ]
        if len(self.history.assets) >= THREADED_ASSETS and thread_count(None) > 1:
            uses_groups = {Dynamic, Static} & {*kinds}
            side_by_side([*lanes, self.regrouping.ahead(self.history)] if uses_groups else lanes)
        else:
            deque(chain(*lanes), maxlen=0)
        return [
            self.beside_losses(days, *case, risk) for case, risk in zip(cases, risks, strict=True)
        ]

    def beside_losses(self, days: Indices, method: str, horizon: int, risks: Any) -> pd.DataFrame:
        whole = days[days <= len(self.history) - horizon]
        dates, losses = self.history.days[1:][whole], self.history.losses_over(horizon)[whole]
        return pd.concat(
            [
                pd.DataFrame(
                    {"date": dates, "method": method, "alpha": alpha, "var": var, "es": es}
                ).assign(loss=losses)
                for alpha, (var, es) in zip(self.alphas, risks[:, : len(whole)].mT, strict=True)
            ],
            ignore_index=True,
        )

    def last_step(self, method: str, horizon: int) -> Forecast:
        """Forecast the days after the last price, unchecked. The amounts must not change."""
        forecaster, history = self.forecasters[method], self.history
        distribution, decomposition = (
            forecaster.loss_distribution(history, horizon),
            forecaster.risk_decomposition(history),
        )
        assert decomposition is not None
        return Forecast(
            method,
            horizon,
            self.alphas,
            self.holdings,
            self.regrouping,
            distribution,
            decomposition,
            _redo=partial(
                next_day,
                method=self.methods[method],
                alphas=self.alphas,
                horizon=horizon,
                seed=self.seed,
            ),
        )


def next_day(
    holdings: Holdings, method: Method, alphas: Any, horizon: int, seed: int = 0
) -> Forecast:
    walk = Walk(holdings, [method], alphas, seed)
    return walk.last_step(next(iter(walk.forecasters)), horizon)
