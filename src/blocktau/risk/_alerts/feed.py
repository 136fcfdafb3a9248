"""Alerts about prices that are repeated or seldom new, which makes an asset seem calm."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from scipy.special import pdtrc

from blocktau._types import Flags
from blocktau.risk._alerts.weight import by_share, share_text, undismissed
from blocktau.risk._book.alert import Alert, Code, Severity, some
from blocktau.risk._book.audit import LIMITS
from blocktau.risk._book.calendars import on_a_line
from blocktau.risk._book.holdings import Holdings
from blocktau.risk._returns.dates import day_text
from blocktau.risk._returns.windows import ESTIMATION_DAYS

# Unchanged prices are put down to the feed if rounding alone gives them with at most this chance.
BY_CHANCE = 1e-3
STALE_DAYS, RECENT = int(LIMITS["stale_days"]), 126
# Stocks have a new price on 5 of a cryptocurrency's 7 days, which is not sparse.
SPARSE_SHARE = 0.6
# Public holidays are about 4% of the weekdays.
HOLIDAY_SHARE = 0.08


def recent_prices(holdings: Holdings) -> pd.DataFrame:
    """Take the prices in their own currencies, since a rate's moves would hide a stuck feed."""
    return holdings.prices.loc[holdings.prices.index.isin(holdings.history.days)].dropna(how="all")


def moved_and_still(holdings: Holdings) -> tuple[Flags, Flags]:
    """Flag the recent days with a new price, and those with the same as before."""
    prices = recent_prices(holdings)
    steps = (prices.to_numpy() - prices.ffill().shift().to_numpy())[1:][-ESTIMATION_DAYS:]
    moved = np.abs(steps) > 0
    return moved, (steps == 0) & moved.any(axis=0)


def run_lengths(moved: Flags, still: Flags) -> np.ndarray:
    """Count on each day the unchanged prices since each asset's last move."""
    total = still.cumsum(axis=0)
    return total - np.maximum.accumulate(np.where(moved, total, 0), axis=0)


def is_repeated_row(moved: Flags, still: Flags) -> Flags:
    return ~moved.any(axis=1) & (still.sum(axis=1) > 1)


def stale_prices(holdings: Holdings) -> Iterator[Alert]:
    history, (moved, still) = holdings.history, moved_and_still(holdings)
    runs, is_held = run_lengths(moved, still), (history.amounts != 0) & moved.any(axis=0)
    # How often each price stays the same by rounding is learnt from the runs that were short.
    by_rounding = still & (runs < STALE_DAYS) & ~is_repeated_row(moved, still)[:, None]
    by_rounding &= np.logical_or.accumulate(moved[::-1], axis=0)[::-1]
    rounding = (by_rounding.sum(axis=0) + 0.1) / (by_rounding.sum(axis=0) + moved.sum(axis=0) + 1)

    def is_beyond_chance(flagged: Flags, days: int) -> bool:
        expected = (rounding[is_held] ** days).sum()
        return bool(flagged.any() and pdtrc(flagged.sum() - 1, expected) <= BY_CHANCE)

    last = np.where(is_held & still[-1], runs[-1], 0)
    stuck = np.zeros(len(last), bool)
    for days in np.unique(last[last > 0]):
        stuck |= (last >= days) & is_beyond_chance(last >= days, days)
    flagged = stuck | (last >= STALE_DAYS)
    if places := undismissed(holdings, Code.STALE_PRICES, flagged, history.as_of):
        named = some(
            f"{history.assets[k]} for {last[k]} day{'s' * int(last[k] > 1)}" for k in places
        )
        yield Alert(
            Code.STALE_PRICES,
            by_share(history, [place for place in places if stuck[place]]),
            f"The last price of {share_text(history, places)} repeats an earlier one, which "
            f"understates the risk if it is stale: {named}.",
        )
    longest = np.where(is_held & ~flagged, runs[-RECENT:].max(axis=0), 0)
    was_stuck = (longest >= STALE_DAYS) & (RECENT * rounding**longest < BY_CHANCE)
    if places := undismissed(holdings, Code.STALE_PRICES, was_stuck & ~is_sparse(moved)):
        ends = history.days[-len(runs[-RECENT:]) :][runs[-RECENT:].argmax(axis=0)]
        named = some(
            f"{history.assets[k]} for {longest[k]} days, to {day_text(ends[k])}" for k in places
        )
        message = f"A price stood still, and may have been stale: {named}."
        yield Alert(Code.STALE_PRICES, Severity.WARNING, message)


def repeated_rows(holdings: Holdings) -> Iterator[Alert]:
    moved, still = moved_and_still(holdings)
    # The rows after the last move are `stale_prices`.
    is_repeated = is_repeated_row(moved, still)[: len(moved) - moved[::-1].any(axis=1).argmax()]
    if count := int(is_repeated.sum()):
        last = holdings.history.days[-len(moved) :][np.flatnonzero(is_repeated)[-1]]
        is_many = is_repeated.mean() > HOLIDAY_SHARE and count > STALE_DAYS
        yield Alert(
            Code.REPEATED_ROWS,
            Severity.SERIOUS if is_many else Severity.INFO,
            f"On {count:,} of the last {len(moved):,} days, most recently {day_text(last)}, every "
            "price repeats the one before. If these are filled weekends or holidays, remove them, "
            "since they count as days without risk.",
        )


def is_sparse(moved: Flags) -> Flags:
    """Flag the assets that seldom have a new price, between their first and last recent ones."""
    recent = moved[-RECENT:]
    days = len(recent) - recent.argmax(axis=0) - recent[::-1].argmax(axis=0)
    return (recent.sum(axis=0) >= 3) & (recent.sum(axis=0) < SPARSE_SHARE * days) & (days >= 15)


def sparse_prices(holdings: Holdings) -> Iterator[Alert]:
    history, moved = holdings.history, moved_and_still(holdings)[0]
    is_drawn = on_a_line(recent_prices(holdings).iloc[-len(moved) - 1 :])[1:]
    moved, is_held = moved & ~is_drawn, history.held[-1] != 0
    counts, days = moved[-RECENT:].sum(axis=0), len(moved[-RECENT:])
    if places := undismissed(holdings, Code.SPARSE_PRICES, is_sparse(moved) & is_held):
        named = some(f"{history.assets[k]} on {counts[k]} of the last {days} days" for k in places)
        yield Alert(
            Code.SPARSE_PRICES,
            by_share(history, places),
            f"The prices of {share_text(history, places)} are seldom new, as weekly ones would "
            f"be. That hides their correlation with the rest: {named}.",
        )
    # Interest accrues on a line too, but on all days.
    longest = run_lengths(moved, is_drawn)[-RECENT:].max(axis=0) * (counts >= STALE_DAYS)
    is_filled = (longest > STALE_DAYS) & is_held & ~is_sparse(moved)
    if places := undismissed(holdings, Code.STALE_PRICES, is_filled):
        named = some(f"{history.assets[k]} for {longest[k]} days" for k in places)
        message = f"A price moved on a straight line, as if it were interpolated: {named}."
        yield Alert(Code.STALE_PRICES, by_share(history, places), message)
