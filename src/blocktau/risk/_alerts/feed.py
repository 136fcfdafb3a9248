"""Finds the days without a new price, on which an asset seems calm."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from blocktau._types import Flags, Floats, Indices
from blocktau.risk._alerts.fault import Fault, weight_of
from blocktau.risk._book.alert import Alert, Code, Severity, dismissal, refusal, some
from blocktau.risk._book.holdings import Holdings
from blocktau.risk._book.holidays import are_holidays
from blocktau.risk._book.repeats import (
    BY_CHANCE,
    LONG_RUN,
    has_moved,
    on_a_line,
    runs_of,
    stuck_runs,
    unlikely_runs,
)
from blocktau.risk._returns.dates import day_text
from blocktau.risk._returns.windows import ESTIMATION_DAYS

HALF_YEAR = 126
# A steady trend puts two or three true prices on a line more often than independence would.
SHORTEST_LINE = 4
# Stocks have a new price on 5 of a cryptocurrency's 7 days, which is not sparse.
SPARSE_SHARE = 0.6
# Public holidays are about 4% of the weekdays.
HOLIDAY_SHARE = 0.08
# A gap that a forecast gives less weight than this is not worth a word.
LEAST_WEIGHT = 0.02
# The interest of a long weekend, at 15% a year.
MOST_INTEREST = 0.002


def local_prices(holdings: Holdings) -> pd.DataFrame:
    """Take the prices in their own currencies, since a rate's moves would hide a stuck feed."""
    return holdings.prices.reindex(holdings.history.days)


def sessions_among(rows: Indices, days: pd.Index, moved: Flags) -> Indices:
    """Return those of some rows in a row that were no holidays of the asset."""
    return rows[~are_holidays(days[rows], days[moved])]


def stale_prices(holdings: Holdings, first: int) -> Iterator[Fault]:
    """Yield the prices that were repeated or interpolated, from the return `first` on."""
    prices, count = local_prices(holdings)[first:], len(holdings.history)
    days, is_drawn = prices.index, on_a_line(prices)
    for place, (name, column) in enumerate(zip(prices, prices.to_numpy().T, strict=True)):
        if is_like_cash(column):
            continue
        moved = has_moved(column)
        if sparse := sparse_days(moved & ~is_drawn[:, place]):
            yield Fault(Code.SPARSE_PRICES, name, None, f"{name} on {sparse}", [place], unseen=1)
            continue
        lines = (np.arange(*run) for run in unlikely_runs(is_drawn[:, place], SHORTEST_LINE))
        for rows in (*stuck_runs(column), *lines):
            if len(sessions := sessions_among(rows, days, moved)) > 1:
                span = f"from {day_text(days[rows[0]])} to {day_text(days[rows[-1]])}"
                words = f"{name} for {len(rows)} days, {span}"
                # The return after the run makes up for it.
                returns = first + np.arange(rows[0] - 1, min(rows[-1] + 1, count - first))
                unseen = weight_of(len(days) - 1 - sessions)
                fault = Fault(
                    Code.STALE_PRICES, name, days[rows[-1]], words, [place], returns, unseen
                )
                # Among many stocks, some have a short run by chance.
                is_slight = len(rows) < LONG_RUN and rows[-1] < len(days) - 1
                yield fault._replace(if_harmless=Severity.INFO) if is_slight else fault


def is_like_cash(prices: Floats) -> bool:
    """Whether a price only accrues interest, so that it may well stand still or lie on a line."""
    moves = np.diff(np.log(prices[~np.isnan(prices)]))
    return bool(np.abs(moves).max(initial=0) < MOST_INTEREST)


def sparse_days(moved: Flags) -> str | None:
    """Say how seldom a price is new between its first and last recent move, if that is seldom."""
    rows = np.flatnonzero(moved[-HALF_YEAR:])
    if len(rows) < 3 or (span := rows[-1] - rows[0] + 1) < 15:
        return None
    # One long gap is a stuck feed.
    is_sparse = len(rows) < SPARSE_SHARE * (span - np.diff(rows).max())
    return f"{len(rows)} of the last {len(moved[-HALF_YEAR:])} days" if is_sparse else None


def missing_prices(holdings: Holdings) -> Iterator[Fault]:
    """Yield the recent gaps of each asset. One day is no gap, since exchanges close hours apart."""
    prices, history = local_prices(holdings), holdings.history
    days, values = prices.index, prices.to_numpy()
    for place in np.flatnonzero(
        history.amounts * np.isnan(values[-HALF_YEAR:]).any(axis=0)
    ).tolist():
        name, moved = history.assets[place], has_moved(values[:, place])
        for start, stop in runs_of(np.isnan(values[:, place])).tolist():
            rows, is_open = np.arange(start, stop), stop == len(days)
            is_notable = len(rows) > 1 and weight_of(len(days) - 1 - rows) >= LEAST_WEIGHT
            if start == 0 or not (is_open or is_notable) or sparse_days(moved):
                continue
            sessions = sessions_among(rows, days, moved) if is_notable else rows
            if len(sessions) > 1:
                until = "" if is_open else f", until {day_text(days[stop])}"
                words = f"{name} since {day_text(days[start - 1])}{until}"
                unseen = weight_of(len(days) - 1 - sessions)
                yield Fault(Code.NO_NEW_PRICE, name, None, words, [place], unseen=unseen)
            elif is_open:
                words = f"{name} since {day_text(days[start - 1])}, as on a holiday"
                yield Fault(
                    Code.NO_NEW_PRICE, name, None, words, [place], if_harmless=Severity.INFO
                )


def repeated_rows(holdings: Holdings) -> Iterator[Alert]:
    """Yield the alerts about days on which no price is new."""
    prices = local_prices(holdings)[-ESTIMATION_DAYS - 1 :]
    steps = (prices - prices.ffill().shift())[1:]
    moved = (steps.abs() > 0).to_numpy()
    still = (steps == 0).to_numpy() & moved.any(axis=0)
    days, is_new = steps.index, np.asarray(moved.any(axis=1))
    if not is_new.any():
        return
    end = np.flatnonzero(is_new)[-1] + 1
    rates = (still[:end].sum(axis=0) + 1) / (still[:end].sum(axis=0) + moved.sum(axis=0) + 2)
    by_rounding = np.prod(rates ** still[end:].sum(axis=0))
    is_checked = holdings.inputs.dismissed.covers(Code.STALE_PRICES, day=days[-1])
    # A longer run is found in each asset.
    is_last_copied = end == len(days) - 1 and by_rounding < BY_CHANCE and not is_checked
    if is_last_copied and not are_holidays(days[end:], days[is_new]).all():
        yield refusal(
            Code.STALE_PRICES,
            f"The prices of {day_text(days[-1])} repeat those of the day before: "
            f"{some(prices.columns[still[-1]])}. Supply the true ones.",
            [dismissal(Code.STALE_PRICES, day=days[-1])],
        )
    is_repeated = (~is_new & (still.sum(axis=1) > 1))[:end]
    if count := int(is_repeated.sum()):
        message = (
            f"On {count:,} of the last {len(days):,} days, most recently "
            f"{day_text(days[:end][is_repeated][-1])}, every price repeats the one before. If "
            "these are filled weekends or holidays, remove them, since they count as days without "
            "risk."
        )
        if is_repeated.mean() > HOLIDAY_SHARE and count > LONG_RUN:
            yield refusal(Code.REPEATED_ROWS, message)
        else:
            yield Alert(Code.REPEATED_ROWS, Severity.INFO, message)
