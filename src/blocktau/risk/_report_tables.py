"""The tables and facts of the risk report, from its forecasts and backtests."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import pandas as pd

from blocktau.risk._alerts.coverage import left_out
from blocktau.risk._backtests.scoring import BASEL_DAYS, failure
from blocktau.risk._book.alert import Alert, Code, Severity
from blocktau.risk._book.holdings import Holdings
from blocktau.risk._book.sizing import WHOLES
from blocktau.risk._results import Forecast
from blocktau.risk._returns.dates import day_text
from blocktau.risk._scenarios import replayed

MEMBERS_NAMED, MONTH = 3, 21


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


def worst_periods(forecast: Forecast) -> pd.DataFrame:
    tables = [forecast.worst(days).assign(days=days) for days in (1, MONTH)]
    return pd.concat([table for table in tables if len(table)] or tables)


def replays(forecast: Forecast, periods: Sequence[tuple[Any, Any]]) -> pd.DataFrame:
    history = forecast.holdings.history
    rows = [(*period, *replayed(history, *period, skip_unpriced=True)) for period in periods]
    return pd.DataFrame(rows, columns=["first", "last", "loss", "priced"])


def after_trades(forecast: Forecast, traded: Forecast | None) -> pd.DataFrame:
    after = traded.table if traded else forecast.table[:0]
    return after.assign(var_change=after["var"].sub(forecast.table["var"]).dropna()).reset_index()


def alerts_of_trades(forecast: Forecast, traded: Forecast | None, names: Any) -> Iterator[Alert]:
    """Yield the alerts that the trades add, about the assets with those names."""
    known = {*forecast.alerts["code"]}
    for code, severity, message in traded.alerts.to_numpy() if traded else ():
        if code not in known or any(str(n) in message and n not in forecast.amounts for n in names):
            yield Alert(Code(code), Severity(severity), f"After the proposed trades: {message}")


def change(forecast: Forecast) -> pd.DataFrame:
    book = forecast.holdings.origin
    if book is None or book.positions.dates is None:
        return pd.DataFrame(columns=["alpha", "before", "market", "trades", "after"])
    return forecast.change.reset_index()


def describe(forecast: Forecast) -> dict[str, Any]:
    history, fitted = forecast.holdings.history, forecast.risk_decomposition.fitted_day
    missing = left_out(history, forecast.risk_decomposition)
    holdings, rates = forecast.holdings, forecast.holdings.rates
    sizing, held = (holdings.origin or holdings).inputs.sizing, history.held[-1]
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
        "value": held.sum() + sum(holdings.cash.values()) if sizing.value is None else sizing.value,
        "net": held.sum(),
        "gross": np.abs(held).sum(),
        "cash": sum(holdings.cash.values()),
        "currency": holdings.exchange.currency,
        "rates": {code: rates[code].dropna().iloc[-1] for code in rates},
        "scaling": "shares" if sizing.reading in WHOLES else sizing.reading,
        "reading": sizing.description + dated_from(holdings.origin),
        "changes": holdings.origin is not None,
    }


def dated_from(book: Holdings | None) -> str:
    if book is None or (dates := book.positions.dates) is None:
        return ""
    day = dates[book.positions.rows_for(book.history.days, book.inputs.as_of)[-1]]
    return f" The book changes, and the positions are those of {day_text(day)}."


def over_usual(forecast: Forecast, days: pd.DataFrame) -> float | None:
    alpha = min(forecast.alphas)
    year = days.loc[days["alpha"] == alpha, "var"].to_numpy()[-BASEL_DAYS:]
    usual = np.median(year) if len(year) == BASEL_DAYS else 0
    return forecast.table["var"][alpha] / usual if usual > 0 else None


def failures(scores: pd.DataFrame, method: str) -> Iterator[Alert]:
    own = scores[scores["method"] == method]
    own = own.assign(cause=pd.Series([*map(failure, own.to_dict("records"))], own.index, object))
    causes = [
        f"the {f'{horizon}-day ' if horizon != 1 else ''}VaR at "
        f"{', '.join(f'{100 * alpha:g}%' for alpha in rows['alpha'])} ({cause})"
        for (horizon, cause), rows in own.groupby(["horizon", "cause"])
    ]
    if causes:
        message = f"On this book the method failed its backtest of {'; '.join(causes)}."
        yield Alert(Code.BACKTEST_FAILED, Severity.WARNING, message)


def recent_zone(scores: pd.DataFrame, method: str) -> Iterator[Alert]:
    for zone in scores.loc[scores["method"] == method, "basel"]:
        if zone in ("yellow", "red"):
            message = f"Over the last 250 days tested, the 1% VaR is in Basel's {zone} zone."
            yield Alert(Code.BASEL_ZONE, Severity.WARNING, message)
