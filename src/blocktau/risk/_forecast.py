"""The two functions that take prices and positions: `forecast` and `backtest`."""

from collections.abc import Iterable
from typing import Any

import pandas as pd

from blocktau.risk._alerts import about_the_whole, backtest_alerts
from blocktau.risk._alerts.coverage import days_tested
from blocktau.risk._arguments import check_horizon
from blocktau.risk._backtests.scoring import score_forecasts
from blocktau.risk._book.alert import Dismissed
from blocktau.risk._book.holdings import LEAST_DAYS, Holdings, Inputs
from blocktau.risk._book.sizing import PositionSizing
from blocktau.risk._forecasters.choice import Method, usual_methods
from blocktau.risk._results import Backtest, Forecast, checked
from blocktau.risk._walk import ALPHAS, Walk, next_day


def forecast(
    prices: Any,
    weights: Any = None,
    *,
    quantities: Any = None,
    currencies: Any = None,
    fx: Any = None,
    currency: str | None = None,
    alphas: float | Iterable[float] = ALPHAS,
    method: Method = "dynamic",
    groups: Any = "auto",
    as_of: Any = None,
    horizon: int = 1,
    least_days: int = LEAST_DAYS,
    dismiss: str | Iterable[str] = (),
    strict: bool = False,
) -> Forecast:
    """Forecast the Value at Risk and the expected shortfall of a portfolio.

    The VaR is the loss that is exceeded with probability alpha over the days after the last price.
    The expected shortfall is the mean loss when the VaR is exceeded.

    Args:
        prices: Daily closing prices, with a row for each day and a column for each asset. NaN marks
            a missing price.
        weights: The amounts held, in the portfolio's currency, in the order of the columns or by
            name. A short position is negative, and an asset that the names leave out is not held.
            Or a table with a row for each date, which is held from that day's close until the next
            row. By default the assets that trade are equally weighted, and are worth 1 together.
        quantities: Numbers of shares, in place of the weights and in any of their forms.
        currencies: The currency of each asset's prices, by name, such as `{"SHEL": "GBp"}`. GBp is
            a hundredth of GBP.
        fx: The exchange rates, with a row for each day and a column for each currency. A rate is
            the price of one unit in the portfolio's currency.
        currency: The portfolio's own currency, such as "EUR".
        alphas: The probabilities of a loss above the VaR, such as 0.01 for a 99% VaR.
        method: "dynamic", "static" (the paper's method), "historical", "ewma",
            "filtered_historical" or "garch"; another of `method_names()`; or a `Forecaster` class
            of your own.
        groups: A group label for each asset; "auto" to find the groups from earlier prices; or None
            to average no taus.
        as_of: The last day whose prices are used, such as "2020-03-13". By default, the last of
            all.
        horizon: The number of days for which the amounts are held without trading, up to 250.
        least_days: An asset with fewer returns than this is left out, with an alert.
        dismiss: The alerts that you have checked: a code, or a code with an asset and a date, such
            as "possible_split:AAPL:2020-08-31".
        strict: Whether to refuse a fault in any position, however small its effect.

    Returns:
        A `Forecast`, whose `table` has the VaR and the expected shortfall for each alpha, in the
        portfolio's currency.

    Raises:
        DataError: If a fault in the input, such as a split or a stuck feed, could move the VaR or
            the shortfall by a tenth.
        ValueError: If a price is not positive, if the weights or groups do not match the assets, if
            an exchange rate is missing, if more than 5,000 assets are held, or if there are fewer
            than 11 days.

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
    sizing = sizing_of(weights, quantities, currencies, fx, currency)
    dismissed = Dismissed.of(dismiss)
    holdings = Holdings.of(Inputs(prices, sizing, groups, as_of, least_days, dismissed, strict))
    return checked(next_day(holdings.latest, method, alphas, horizon))


def sizing_of(weights: Any, quantities: Any, *money: Any) -> PositionSizing:
    return PositionSizing(weights, 1 if weights is quantities is None else None, quantities, *money)


def backtest(
    prices: Any,
    weights: Any = None,
    *,
    quantities: Any = None,
    currencies: Any = None,
    fx: Any = None,
    currency: str | None = None,
    alphas: float | Iterable[float] = ALPHAS,
    methods: Method | Iterable[Method] | None = None,
    groups: Any = "auto",
    start: Any = None,
    as_of: Any = None,
    horizon: int = 1,
    least_days: int = LEAST_DAYS,
    dismiss: str | Iterable[str] = (),
    strict: bool = False,
) -> Backtest:
    """Compare each day's loss with what `forecast` would have said on the day before.

    A day is tested only if the book existed: something was held, and more than half of it had
    enough prices for a forecast.

    Args:
        prices: Daily closing prices, with a row for each day and a column for each asset. NaN marks
            a missing price.
        weights: The amounts held, in the portfolio's currency, in the order of the columns or by
            name. A short position is negative, and an asset that the names leave out is not held.
            Or a table with a row for each date, which is held from that day's close until the next
            row. By default the assets that trade are equally weighted, and are worth 1 together.
        quantities: Numbers of shares, in place of the weights and in any of their forms.
        currencies: The currency of each asset's prices, by name, such as `{"SHEL": "GBp"}`. GBp is
            a hundredth of GBP.
        fx: The exchange rates, with a row for each day and a column for each currency. A rate is
            the price of one unit in the portfolio's currency.
        currency: The portfolio's own currency, such as "EUR".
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
        least_days: An asset with fewer returns than this is left out, with an alert.
        dismiss: The alerts that you have checked: a code, or a code with an asset and a date, such
            as "possible_split:AAPL:2020-08-31".
        strict: Whether to refuse a fault in any position, however small its effect.

    Returns:
        A `Backtest`, with each day's forecasts in `daily` and the tests in `summary`. A loss over
        several days is dated by its first.

    Raises:
        DataError: If a fault in the input could move the forecast of a day tested by a tenth.
        ValueError: For the same causes as `forecast`, and if no days are left to test.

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
    sizing = sizing_of(weights, quantities, currencies, fx, currency)
    dismissed = Dismissed.of(dismiss)
    holdings = Holdings.of(Inputs(prices, sizing, groups, as_of, least_days, dismissed, strict))
    walk = Walk(holdings, names, alphas)
    days = walk.existing(wanted := walk.days(start))
    about_days = [*days_tested(holdings.history, wanted, days)]
    if (days <= len(holdings.history) - horizon).sum() < 2:
        few = f"{len(days)} days are too few to backtest a horizon of {horizon}."
        raise ValueError(" ".join([few, *(alert.message for alert in about_days[:1])]))
    found = [*backtest_alerts(holdings, days, walk.alphas), *about_days]
    alerts = dismissed.table([*found, *about_the_whole(holdings, min(walk.alphas))])
    cases = [(method, horizon) for method in walk.forecasters]
    daily = pd.concat(walk.through(days, cases), ignore_index=True)
    return Backtest(daily, score_forecasts(daily, horizon), alerts)
