"""Computes the contents of a portfolio's risk report in one walk-forward pass."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import pandas as pd

import blocktau.risk._report_tables as tabulate
from blocktau.risk._alerts import backtest_alerts
from blocktau.risk._alerts.coverage import days_tested
from blocktau.risk._alerts.scaling import guessed_scaling, unreachable_limit
from blocktau.risk._arguments import check_horizon
from blocktau.risk._backtests.scoring import score_forecasts
from blocktau.risk._book.alert import Alert, Code, Dismissed, Severity, warnings_in
from blocktau.risk._book.holdings import LEAST_DAYS, Holdings, Inputs
from blocktau.risk._book.sizing import PositionSizing
from blocktau.risk._forecasters.choice import Method, usual_methods
from blocktau.risk._results import checked
from blocktau.risk._walk import ALPHAS, Walk

REPORT_ALPHAS = (*ALPHAS, 0.1)
HORIZON_DAYS = 10


@dataclass(frozen=True)
class Assessment:
    """The result of `assess`: all that the risk report says about a portfolio.

    Attributes:
        tables: The report's tables, by the names of their files.
        facts: The values that the report's text quotes, among them its `alerts`.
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
    rivals: bool = True,
    replays: Sequence[tuple[Any, Any]] = (),
    trades: Any = None,
    dismiss: Iterable[str] = (),
    strict: bool = False,
    limit: float | None = None,
    more_alerts: Iterable[tuple[str, str, str]] = (),
    progress: Callable[[str], None] = lambda stage: None,
) -> Assessment:
    """Compute the forecasts, contributions, stress tests and backtests of the risk report.

    Args:
        prices: Daily closing prices, with a row for each day and a column for each asset. NaN marks
            a missing price.
        sizing: The positions, and their currencies.
        groups: The group of each asset, or None to find the groups from earlier prices.
        method: The headline method, as `forecast` takes it.
        alphas: The probabilities of a loss above the VaR, such as 0.01 for a 99% VaR.
        horizon: The number of days of the second, longer VaR.
        least_days: An asset with fewer returns than this is left out, with an alert.
        as_of: The last day whose prices are used, such as "2020-03-13". By default, the last of
            all.
        span: The first and the last day to backtest. None means the default of `backtest`.
        more_methods: The names of methods that are added to the tables, but not shown in the
            report.
        seed: The seed for a method that averages random pairs.
        rivals: Whether the usual methods stand beside the headline method.
        replays: The first and last day of each past period to replay on today's amounts.
        trades: Amounts by name, whose effect on the VaR is to be shown.
        dismiss: The alerts that have been checked, as `forecast` takes them.
        strict: Whether to refuse a fault in any position, however small its effect.
        limit: The limit that the VaR is to be compared with. It is refused if the weights seem
            fractions or percentages, whose VaR could never reach it.
        more_alerts: The code, severity and message of each alert that the caller has found.
        progress: A function that is told, in a few words, how far the work has come.

    Returns:
        An `Assessment`.

    Raises:
        DataError: If a fault in the input could move the forecast or the backtest by a tenth.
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
    dismissed = Dismissed.of(dismiss)
    inputs = Inputs(prices, sizing, groups or "auto", as_of, least_days, dismissed, strict)
    holdings = Holdings.of(inputs)
    latest = holdings.latest
    beside = [name for name in usual_methods() if rivals and (name, method) != ("static", "block")]
    walk = Walk(holdings, methods := [method, *beside, *more_methods], alphas, seed)
    headline = next(iter(walk.forecasters))
    shown = list(dict.fromkeys([headline, *beside]))
    cases = [*((name, 1) for name in walk.forecasters), (headline, horizon)]
    days = walk.existing(wanted := walk.days(*span))
    progress("forecasting")
    # The headline's forecasts come first, so that a refusal does not wait for the backtest.
    early = Walk(latest, [method], alphas, seed)
    of_caller = [Alert(Code(code), Severity(grade), text) for code, grade, text in more_alerts]
    of_sizes = [*guessed_scaling(sizing), *unreachable_limit(holdings, limit)]
    first = checked(early.last_step(headline, 1), [*of_caller, *of_sizes])
    longer = checked(early.last_step(headline, horizon)) if horizon > 1 else first
    traded = first.what_if(trades) if trades else None
    of_backtest = dismissed.table(backtest_alerts(holdings, days, walk.alphas))

    *by_method, longer_daily = walk.through(
        days, cases, lambda share: progress(f"backtesting, {share:.0%} done")
    )
    last_walk = walk if latest is holdings else Walk(latest, methods, alphas, seed)
    forecasts = [first, *(last_walk.last_step(name, 1) for name in list(walk.forecasters)[1:])]
    scores = score_forecasts(pd.concat(by_method[: len(shown)]), 1).assign(horizon=1)
    if horizon > 1 and len(longer_daily):
        over_days = score_forecasts(longer_daily, horizon).assign(horizon=horizon)
        scores = pd.concat([scores, over_days], ignore_index=True)
    known = pd.concat([first.alerts, of_backtest[~of_backtest["code"].isin(first.alerts["code"])]])
    alerts = dismissed.table(
        [
            *(Alert(Code(code), Severity(grade), text) for code, grade, text in known.to_numpy()),
            *tabulate.alerts_of_trades(first, traded, trades),
            *days_tested(holdings.history, wanted, days),
            *tabulate.failures(scores, headline),
            *tabulate.recent_zone(scores, headline),
        ]
    )
    tables = {
        "next_day_var": tabulate.rows_of(first),
        "next_day_var_by_method": pd.concat(map(tabulate.rows_of, forecasts)),
        "horizon_var": tabulate.rows_of(longer).assign(horizon=horizon),
        "contributions": tabulate.contributions(first),
        "group_contributions": tabulate.group_contributions(first),
        "stress": tabulate.stress(first),
        "backtest_summary": scores,
        "backtest_days": by_method[0],
        "worst_periods": tabulate.worst_periods(first),
        "replays": tabulate.replays(first, replays),
        "after_trades": tabulate.after_trades(first, traded),
        "change": tabulate.change(first),
        "alerts": alerts,
    }
    daily = pd.concat(
        days.assign(refit=forecaster.refit)
        for days, forecaster in zip(by_method, walk.forecasters.values(), strict=True)
    )
    facts = tabulate.describe(first) | {
        "groups_given": groups is not None,
        "methods": shown,
        "over_usual": tabulate.over_usual(first, by_method[0]),
        "backtest": [daily["date"].min(), daily["date"].max()],
        "trades": dict(trades or {}),
        "dismissed": sorted(dismissed),
        "alerts": alerts.to_dict("records"),
        "warnings": warnings_in(alerts),
    }
    return Assessment(tables, facts, daily)
