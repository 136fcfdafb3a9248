"""Computes the contents of a portfolio's risk report in one walk-forward pass."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from blocktau.risk._backtests.scoring import BASEL_DAYS, failure, score_forecasts
from blocktau.risk._book.arguments import check_horizon
from blocktau.risk._book.holdings import LEAST_DAYS, Holdings
from blocktau.risk._book.sizing import PositionSizing
from blocktau.risk._forecasters.choice import Method, usual_methods
from blocktau.risk._results import Forecast
from blocktau.risk._walk import ALPHAS, Walk
from blocktau.risk._warnings import day_text, left_out

REPORT_ALPHAS = (*ALPHAS, 0.1)
HORIZON_DAYS = 10
MEMBERS_NAMED = 3


@dataclass(frozen=True)
class Assessment:
    """The result of `assess`: all that the risk report says about a portfolio.

    Attributes:
        tables: The report's tables, by the names of their files.
        facts: The values that the report's text quotes, among them its `warnings`.
        daily: Each method's forecast for each day of the backtest, beside the loss.
    """

    tables: dict[str, pd.DataFrame]
    facts: dict[str, Any]
    daily: pd.DataFrame


def assess(
    prices: pd.DataFrame,
    sizing: PositionSizing,
    groups: dict[str, str] | None,
    *,
    method: Method = "dynamic",
    alphas: Sequence[float] = REPORT_ALPHAS,
    horizon: int = HORIZON_DAYS,
    least_days: int = LEAST_DAYS,
    as_of: str | None = None,
    span: tuple[Any, Any] = (None, None),
    more_methods: Sequence[str] = (),
    seed: int = 0,
) -> Assessment:
    """Compute the forecasts, contributions, stress tests and backtests of the risk report.

    Args:
        prices: Daily closing prices, with a row for each day and a column for each asset. NaN marks
            a missing price.
        sizing: The weights and the value of the portfolio.
        groups: The group of each asset, or None to find the groups from earlier prices.
        method: The headline method, as `forecast` takes it. The usual methods stand beside it.
        alphas: The probabilities of a loss above the VaR, such as 0.01 for a 99% VaR.
        horizon: The number of days of the second, longer VaR.
        least_days: An asset with fewer returns than this is left out, with a warning.
        as_of: The last day whose prices are used, such as "2020-03-13". By default, the last of
            all.
        span: The first and the last day to backtest. None means the default of `backtest`.
        more_methods: The names of methods that are added to the tables, but not shown in the
            report.
        seed: The seed for a method that averages random pairs.

    Returns:
        An `Assessment`.

    Raises:
        ValueError: If a price is not positive, if the weights or groups do not match the assets, if
            more than 5,000 assets are held, or if there are fewer than 11 days.

    Examples:
        >>> import numpy as np, pandas as pd, blocktau as bt
        >>> steps = np.random.default_rng(0).normal(0, 0.01, (600, 2))
        >>> dates = pd.bdate_range("2022-01-03", periods=600)
        >>> prices = pd.DataFrame(100 * np.exp(steps.cumsum(axis=0)), dates, ["A", "B"])
        >>> assessment = bt.risk.assess(prices[:100], bt.risk.PositionSizing(None, 1000), None)
        >>> list(assessment.tables)[:3]
        ['next_day_var', 'next_day_var_by_method', 'horizon_var']
    """
    check_horizon(horizon)
    holdings = Holdings.of(
        prices, sizing.by_name, groups or "auto", as_of, least_days, sizing.scaling[1]
    )
    rivals = [name for name in usual_methods() if (name, method) != ("static", "block")]
    walk = Walk(holdings, [method, *rivals, *more_methods], alphas, seed)
    headline = next(iter(walk.forecasters))
    shown = list(dict.fromkeys([headline, *rivals]))
    cases = [*((name, 1) for name in walk.forecasters), (headline, horizon)]
    *by_method, longer_daily = walk.through(walk.days(*span), cases)
    *forecasts, longer = (walk.last_step(*case, as_of) for case in cases)

    first = forecasts[0]
    scores = score_forecasts(pd.concat(by_method[: len(shown)]), 1).assign(horizon=1)
    if horizon > 1 and len(longer_daily):
        over_days = score_forecasts(longer_daily, horizon).assign(horizon=horizon)
        scores = pd.concat([scores, over_days], ignore_index=True)
    tables = {
        "next_day_var": rows_of(first),
        "next_day_var_by_method": pd.concat(map(rows_of, forecasts)),
        "horizon_var": rows_of(longer).assign(horizon=horizon),
        "contributions": contributions(first),
        "group_contributions": group_contributions(first),
        "stress": stress(first),
        "backtest_summary": scores,
        "backtest_days": by_method[0],
    }
    daily = pd.concat(
        days.assign(refit=forecaster.refit)
        for days, forecaster in zip(by_method, walk.forecasters.values(), strict=True)
    )
    facts = describe(first) | {
        "scaling": sizing.scaling[0],
        "groups_given": groups is not None,
        "methods": shown,
        "over_usual": over_usual(first, by_method[0]),
        "backtest": [daily["date"].min(), daily["date"].max()],
        "warnings": [*first.warnings, *failures(scores, headline), *recent_zone(scores, headline)],
    }
    return Assessment(tables, facts, daily)


def rows_of(forecast: Forecast) -> pd.DataFrame:
    table = forecast.table.reset_index().assign(as_of=forecast.as_of, method=forecast.method)
    return table[["as_of", "method", "alpha", "var", "es"]]


def contributions(forecast: Forecast) -> pd.DataFrame:
    """Tabulate each asset's VaR contribution at each level, largest in absolute value first."""
    history = forecast.holdings.history
    held = pd.DataFrame(
        {"ticker": history.assets, "group": [*forecast.groups], "amount": history.held[-1]}
    )
    parts = forecast.contributions.loc[history.assets].to_numpy().T
    return pd.concat(
        held.assign(alpha=alpha, contribution=part).iloc[np.argsort(-np.abs(part), kind="stable")]
        for alpha, part in zip(forecast.alphas, parts, strict=True)
    )


def group_contributions(forecast: Forecast) -> pd.DataFrame:
    by_group = contributions(forecast).groupby(["alpha", "group"], sort=False)
    table = by_group.agg(
        assets=("ticker", "size"),
        amount=("amount", "sum"),
        contribution=("contribution", "sum"),
        largest=("ticker", lambda names: ", ".join(names.iloc[:MEMBERS_NAMED])),
    ).reset_index()
    return table.iloc[np.lexsort((-table["contribution"].abs(), table["alpha"]))]


def stress(forecast: Forecast) -> pd.DataFrame:
    estimated, sides = (
        forecast.risk_decomposition.correlation,
        np.where(forecast.risk_decomposition.exposures < 0, -1, 1),
    )
    worst = np.outer(sides, sides)
    tables = {
        "as estimated": forecast.table,
        "all zero": forecast.stressed(0),
        "all one": forecast.stressed(1),
        "halfway to the worst": forecast.stressed((estimated + worst) / 2),
        "the worst": forecast.stressed(worst),
    }
    return pd.concat(tables, names=["correlations"]).reset_index()


def describe(forecast: Forecast) -> dict[str, Any]:
    history, fitted = forecast.holdings.history, forecast.risk_decomposition.fitted_day
    missing = left_out(history, forecast.risk_decomposition)
    amounts = np.where(is_in := ~history.assets.isin(list(missing)), history.held[-1], 0)
    return {
        "first": history.days[0],
        "last": history.as_of,
        "days": len(history),
        "fitted": None if fitted is None else day_text(history.days[fitted]),
        "assets": is_in.sum(),
        "groups": forecast.groups.nunique(),
        "left_out": missing,
        "long": amounts[amounts > 0].sum(),
        "short": -amounts[amounts < 0].sum(),
        "uncovered": np.abs(history.held[-1][~is_in]).sum(),
    }


def over_usual(forecast: Forecast, days: pd.DataFrame) -> float | None:
    alpha = min(forecast.alphas)
    year = days.loc[days["alpha"] == alpha, "var"].to_numpy()[-BASEL_DAYS:]
    usual = np.median(year)
    return forecast.table["var"][alpha] / usual if len(year) == BASEL_DAYS and usual > 0 else None


def failures(scores: pd.DataFrame, method: str) -> Iterator[str]:
    own = scores[scores["method"] == method]
    own = own.assign(cause=pd.Series([*map(failure, own.to_dict("records"))], own.index, object))
    causes = [
        f"the {f'{horizon}-day ' if horizon != 1 else ''}VaR at "
        f"{', '.join(f'{100 * alpha:g}%' for alpha in rows['alpha'])} ({cause})"
        for (horizon, cause), rows in own.groupby(["horizon", "cause"])
    ]
    if causes:
        yield f"On this book the method failed its backtest of {'; '.join(causes)}."


def recent_zone(scores: pd.DataFrame, method: str) -> Iterator[str]:
    for zone in scores.loc[scores["method"] == method, "basel"]:
        if zone in ("yellow", "red"):
            yield f"Over the last 250 days tested, the 1% VaR is in Basel's {zone} zone."
