"""One walk forward for every method. Tomorrow is its last step."""

from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from numbers import Integral
from typing import Any

import numpy as np
import pandas as pd

from blocktau.kernels import side_by_side, thread_count
from blocktau.risk._backtests.scoring import score_forecasts
from blocktau.risk._book.arguments import check_alpha
from blocktau.risk._book.holdings import LEAST_DAYS, Holdings
from blocktau.risk._book.prices import as_day, days_of
from blocktau.risk._book.windows import ESTIMATION_DAYS, LEAST_WINDOW_DAYS
from blocktau.risk._forecasters.choice import Method, SharedFits, forecasters_for, usual_methods
from blocktau.risk._forecasters.dynamic import Dynamic
from blocktau.risk._forecasters.schedule import Regrouping
from blocktau.risk._forecasters.static import Static
from blocktau.risk._results import Backtest, Forecast
from blocktau.risk._warnings import warnings_about

ALPHAS = (0.01, 0.025, 0.05)
LONGEST_HORIZON = 250
# With fewer assets the time is spent in Python, where threads only take turns.
THREADED_ASSETS = 150


class Walk:
    """Some methods on one book. Each is shown the days before, and nothing else."""

    def __init__(
        self, holdings: Holdings, methods: Iterable[Method], alphas: Any, seed: int = 0
    ) -> None:
        self.alphas: list[float] = list(dict.fromkeys(alphas if np.iterable(alphas) else [alphas]))
        for alpha in self.alphas or [alphas]:
            check_alpha(alpha)
        self.holdings, self.history = holdings, holdings.history
        self.regrouping = Regrouping(holdings.groups)
        shared = SharedFits(len(self.history.assets), self.regrouping, seed)
        self.forecasters = forecasters_for(methods, shared, self.alphas)

    def days(self, start: Any = None, end: Any = None) -> range:
        """By default all after the first two years, or after the first half if that is shorter."""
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

    def through(self, days: range, cases: Sequence[tuple[str, int]]) -> list[pd.DataFrame]:
        """For each method and horizon: its forecasts on those days, and the losses that came."""
        risks = np.empty((len(cases), len(self.alphas), len(days), 2))

        def advance(own: list[int]) -> Iterator[None]:
            for step, day in enumerate(days):
                past = self.history.before(day)
                for case in own:
                    distribution = self.forecasters[cases[case][0]].loss_distribution(
                        past, cases[case][1]
                    )
                    risks[case, :, step] = [distribution.var_and_es(alpha) for alpha in self.alphas]
                yield

        # Forecasters of one kind may share their fits, so they go together.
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

    def beside_losses(self, days: range, method: str, horizon: int, risks: Any) -> pd.DataFrame:
        whole = range(days.start, min(days.stop, len(self.history) - horizon + 1))
        dates = self.history.days[1:][whole.start : max(whole.start, whole.stop)]
        losses = [self.history.loss_over(day, horizon) for day in whole]
        return pd.concat(
            [
                pd.DataFrame(
                    {"date": dates, "method": method, "alpha": alpha, "var": var, "es": es}
                ).assign(loss=losses)
                for alpha, (var, es) in zip(self.alphas, risks[:, : len(whole)].mT, strict=True)
            ],
            ignore_index=True,
        )

    def last_step(self, method: str, horizon: int, as_of: Any = None) -> Forecast:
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
            warnings_about(self.holdings, decomposition, min(self.alphas), as_of),
        )


def check_horizon(horizon: int) -> None:
    if not (isinstance(horizon, Integral) and 1 <= horizon <= LONGEST_HORIZON):
        raise ValueError(
            f"horizon must be a whole number of days from 1 to {LONGEST_HORIZON}, not {horizon!r}."
        )


def forecast(
    prices: Any,
    weights: Any = None,
    *,
    alphas: float | Iterable[float] = ALPHAS,
    method: Method = "dynamic",
    groups: Any = "auto",
    as_of: Any = None,
    horizon: int = 1,
    least_days: int = LEAST_DAYS,
) -> Forecast:
    """The Value at Risk and expected shortfall of a book, for the days after its last price.

    Args:
        prices: Daily closes, a row a day and a column an asset. Gaps are allowed.
        weights: The amounts held, in order or by name. Short is negative, and an asset that the
            names leave out is not held. By default, 1 is spread evenly over the assets that trade.
        alphas: The chances of a loss above the VaR.
        method: "dynamic", "static" (the paper's), "historical", "ewma", "filtered_historical" or
            "garch".
        groups: A label for each asset; "auto" to find them in the past; or None for no averaging.
        as_of: The last day whose prices are used.
        horizon: The number of days that the amounts are left alone.
        least_days: An asset with fewer returns is left out, with a warning.
    """
    check_horizon(horizon)
    walk = Walk(Holdings.of(prices, weights, groups, as_of, least_days), [method], alphas)
    return walk.last_step(next(iter(walk.forecasters)), horizon, as_of)


def backtest(
    prices: Any,
    weights: Any = None,
    *,
    alphas: float | Iterable[float] = ALPHAS,
    methods: Method | Iterable[Method] | None = None,
    groups: Any = "auto",
    start: Any = None,
    as_of: Any = None,
    horizon: int = 1,
    least_days: int = LEAST_DAYS,
) -> Backtest:
    """What `forecast` would have said on the eve of each day, beside what the book then lost.

    Args:
        methods: By default all six, or five without the `arch` package. Each is tested against the
            first.
        start: The first day to forecast. By default the first two years, or half, are only learnt.

    The other arguments are those of `forecast`. Over several days, a loss is dated by its first.
    """
    check_horizon(horizon)
    chosen: Any = usual_methods() if methods is None else methods
    names = [chosen] if isinstance(chosen, str) or not isinstance(chosen, Iterable) else chosen
    walk = Walk(Holdings.of(prices, weights, groups, as_of, least_days), names, alphas)
    days = walk.days(start)
    if len(days) <= horizon:
        raise ValueError(f"{len(days)} days are too few to backtest a horizon of {horizon}.")
    cases = [(method, horizon) for method in walk.forecasters]
    daily = pd.concat(walk.through(days, cases), ignore_index=True)
    return Backtest(daily, score_forecasts(daily, horizon))
