"""The walk-forward loop that all methods share. The next day's forecast is its last step."""

from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from typing import Any

import numpy as np
import pandas as pd

from blocktau.kernels import side_by_side, thread_count
from blocktau.risk._backtests.scoring import score_forecasts
from blocktau.risk._book.arguments import check_alpha, check_horizon
from blocktau.risk._book.dates import as_day, days_of
from blocktau.risk._book.holdings import LEAST_DAYS, Holdings
from blocktau.risk._book.windows import ESTIMATION_DAYS, LEAST_WINDOW_DAYS
from blocktau.risk._forecasters.choice import Method, SharedFits, forecasters_for, usual_methods
from blocktau.risk._forecasters.dynamic import Dynamic
from blocktau.risk._forecasters.schedule import Regrouping
from blocktau.risk._forecasters.static import Static
from blocktau.risk._results import Backtest, Forecast
from blocktau.risk._warnings import warnings_about

ALPHAS = (0.01, 0.025, 0.05)
# With fewer assets most time is spent in Python, where the GIL makes threads useless.
THREADED_ASSETS = 150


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
        shared = SharedFits(len(self.history.assets), self.regrouping, seed)
        self.forecasters = forecasters_for(methods, shared, self.alphas)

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

    def through(self, days: range, cases: Sequence[tuple[str, int]]) -> list[pd.DataFrame]:
        """Return a table of forecasts and realised losses for each (method, horizon) in `cases`."""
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
    """Forecast the Value at Risk and the expected shortfall of a portfolio.

    The VaR is the loss that is exceeded with probability alpha over the days after the last price.
    The expected shortfall is the mean loss when the VaR is exceeded.

    Args:
        prices: Daily closing prices, with a row for each day and a column for each asset. NaN marks
            a missing price.
        weights: The amounts of money held, in the order of the columns or by name. A short position
            is negative, and an asset that the names leave out is not held. By default the portfolio
            is equally weighted over the assets that trade, and is worth 1.
        alphas: The probabilities of a loss above the VaR, such as 0.01 for a 99% VaR.
        method: "dynamic", "static" (the paper's method), "historical", "ewma",
            "filtered_historical" or "garch"; another of `method_names()`; or a `Forecaster` class
            of your own.
        groups: A group label for each asset; "auto" to find the groups from earlier prices; or None
            to average no taus.
        as_of: The last day whose prices are used, such as "2020-03-13". By default, the last of
            all.
        horizon: The number of days for which the amounts are held without trading, up to 250.
        least_days: An asset with fewer returns than this is left out, with a warning.

    Returns:
        A `Forecast`, whose `table` has the VaR and the expected shortfall for each alpha, in the
        units of the weights.

    Raises:
        ValueError: If a price is not positive, if the weights or groups do not match the assets, if
            more than 5,000 assets are held, or if there are fewer than 11 days.

    Examples:
        >>> import numpy as np, pandas as pd, blocktau as bt
        >>> steps = np.random.default_rng(0).normal(0, 0.01, (600, 2))
        >>> dates = pd.bdate_range("2022-01-03", periods=600)
        >>> prices = pd.DataFrame(100 * np.exp(steps.cumsum(axis=0)), dates, ["A", "B"])
        >>> bt.risk.forecast(prices, {"A": 60_000, "B": 40_000}).table.round(-1)
                  var      es
        alpha
        0.010  1670.0  1920.0
        0.025  1450.0  1690.0
        0.050  1200.0  1480.0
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
    """Compare each day's loss with what `forecast` would have said on the day before.

    Args:
        prices: Daily closing prices, with a row for each day and a column for each asset. NaN marks
            a missing price.
        weights: The amounts of money held, in the order of the columns or by name. A short position
            is negative, and an asset that the names leave out is not held. By default the portfolio
            is equally weighted over the assets that trade, and is worth 1.
        alphas: The probabilities of a loss above the VaR, such as 0.01 for a 99% VaR.
        methods: The methods to test, each as `forecast` takes its `method`. The others are compared
            with the first. By default, the six usual ones, or five if the `arch` package is
            missing.
        groups: A group label for each asset; "auto" to find the groups from earlier prices; or None
            to average no taus.
        start: The first day to forecast. By default the test starts after 504 days, or after the
            first half of a shorter history.
        as_of: The last day whose prices are used, such as "2020-03-13". By default, the last of
            all.
        horizon: The number of days for which the amounts are held without trading, up to 250.
        least_days: An asset with fewer returns than this is left out, with a warning.

    Returns:
        A `Backtest`, with each day's forecasts in `daily` and the tests in `summary`. A loss over
        several days is dated by its first.

    Raises:
        ValueError: If a price is not positive, if the weights or groups do not match the assets, if
            more than 5,000 assets are held, or if there are fewer than 11 days. Also if no days are
            left to test.

    Examples:
        >>> import numpy as np, pandas as pd, blocktau as bt
        >>> steps = np.random.default_rng(0).normal(0, 0.01, (600, 2))
        >>> dates = pd.bdate_range("2022-01-03", periods=600)
        >>> prices = pd.DataFrame(100 * np.exp(steps.cumsum(axis=0)), dates, ["A", "B"])
        >>> bt.risk.backtest(prices, alphas=0.05, methods=["dynamic", "historical"])
            method  alpha  exceedances  expected  quantile_loss verdict
           dynamic   0.05           17        15      0.0007169  passed
        historical   0.05           14        15      0.0007091  passed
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
