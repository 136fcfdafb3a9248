"""The warnings of a forecast: what a reader should check before trusting it."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from blocktau.risk._backtests.scoring import LEAST_EXPECTED
from blocktau.risk._book.audit import LIMITS, jumps
from blocktau.risk._book.dates import as_day, days_of
from blocktau.risk._book.history import History
from blocktau.risk._book.holdings import Holdings
from blocktau.risk._book.universe import RECENT_DAYS
from blocktau.risk._book.windows import ESTIMATION_DAYS
from blocktau.risk._forecasters.protocol import RiskDecomposition
from blocktau.risk._forecasters.tails import TAIL_DAYS

MOST_NAMED = 5
# A real price hardly ever moves by a factor of OTHER_UNIT in a day, or by a factor of SPIKE and
# straight back.
OTHER_UNIT, SPIKE = 8, 1.5
LONGEST_WEEKEND = pd.Timedelta(days=4)


def warnings_about(
    holdings: Holdings, decomposition: RiskDecomposition, least_alpha: float, as_of: Any
) -> list[str]:
    history = holdings.history
    return [
        *wrong_prices(holdings.prices.iloc[-TAIL_DAYS - 1 :], history),
        *not_covered(history, decomposition),
        *(f"{name} has no prices, and is taken as cash without risk." for name in holdings.cash),
        *old_prices(holdings, as_of),
        *thin_history(history, least_alpha),
        *decomposition.warnings,
    ]


def day_text(day: Any) -> str:
    return f"{day:%Y-%m-%d}" if isinstance(day, pd.Timestamp) else f"row {day}"


def some(items: list[str]) -> str:
    more = f"; and {len(items) - MOST_NAMED:,} more" if len(items) > MOST_NAMED else ""
    return "; ".join(items[:MOST_NAMED]) + more


def largest_first(history: History, flagged: Any) -> list[int]:
    places = np.flatnonzero(flagged)
    return places[np.argsort(-np.abs(history.held[-1, places]), kind="stable")].tolist()


def gross_share(history: History, places: list[int]) -> str:
    share = np.abs(history.held[-1, places]).sum() / (np.abs(history.held[-1]).sum() or 1)
    return (
        f"{share:.0%} of the gross exposure" if share >= 0.01 else "under 1% of the gross exposure"
    )


def wrong_prices(prices: pd.DataFrame, history: History) -> Iterator[str]:
    found = jumps(prices, LIMITS["jump"]).sort_values("date", kind="stable")
    size, following = (
        np.log(found["after"] / found["before"]).abs(),
        found.groupby("ticker").shift(-1),
    )
    comes_back = (following["before"] == found["after"]) & (
        np.log(following["after"] / found["before"]).abs() < size / 8
    )
    wrong = (size > np.log(OTHER_UNIT)) | (comes_back & (size > np.log(SPIKE)))
    split = found["date"].isin(prices.index[-ESTIMATION_DAYS:])
    split &= (found["looks_like_split"] != "") | (size > np.log(2))
    split &= ~found["ticker"].isin(found["ticker"][wrong])
    gross = dict(zip(history.assets, np.abs(history.held[-1]), strict=True))

    def listed(rows: pd.DataFrame) -> str:
        first = rows.drop_duplicates("ticker")[["ticker", "date", "before", "after"]].to_numpy()
        return some(
            [
                f"{ticker} on {day_text(day)}, from {before:.5g} to {after:.5g}"
                for ticker, day, before, after in sorted(first, key=lambda row: -gross[row[0]])
            ]
        )

    if wrong.any():
        yield (
            "Check for a wrong price, such as one in pence among pounds, which distorts these "
            f"figures: {listed(found[wrong])}."
        )
    if split.any():
        yield (
            "Check for a split that the prices do not adjust for, which would overstate the risk: "
            f"{listed(found[split])}."
        )


def left_out(history: History, decomposition: RiskDecomposition) -> dict[Any, str]:
    """Each asset that the forecast does not cover, with the reason."""
    counts, reasons = (~np.isnan(history.returns)).sum(axis=0), {}
    for place in largest_first(history, np.ones(len(counts), bool)):
        asset = history.assets[place]
        if history.covered[-1, place]:
            if asset in decomposition.left_out:
                reasons[asset] = f"at the last fit, {decomposition.left_out[asset]}"
        elif history.waiting[-1, place] >= RECENT_DAYS:
            reasons[asset] = f"no price in the last {RECENT_DAYS} days"
        else:
            reasons[asset] = f"{counts[place]} returns, too few"
    return reasons


def not_covered(history: History, decomposition: RiskDecomposition) -> Iterator[str]:
    reasons = left_out(history, decomposition)
    places = largest_first(history, history.assets.isin(list(reasons)) & (history.held[-1] != 0))
    if places:
        named = some([f"{asset} ({reasons[asset]})" for asset in history.assets[places]])
        yield f"These figures leave out {gross_share(history, places)}: {named}."
    elif reasons:
        named = some([f"{asset} ({reason})" for asset, reason in reasons.items()])
        yield f"The equal weights leave out {named}."


def old_prices(holdings: Holdings, as_of: Any) -> Iterator[str]:
    history, rows = holdings.history, days_of(holdings.prices.index)
    covered, waiting = history.covered[-1] != 0, history.waiting[-1]
    if places := largest_first(history, covered & (waiting > 0)):
        since = [
            f"{history.assets[k]} since {day_text(history.days[-1 - waiting[k]])}" for k in places
        ]
        yield (
            f"There is no new price for {gross_share(history, places)}: {some(since)}. A price "
            "that resumes makes the moves of all those days at once, which these figures omit."
        )
    days = int(LIMITS["stale_days"])
    still = (history.returns[-days:] == 0).all(axis=0) & np.nan_to_num(history.returns).any(axis=0)
    if places := largest_first(history, covered & still):
        yield (
            f"The price has not changed for {days} days or more, which understates the risk if it "
            f"is stale: {some([str(asset) for asset in history.assets[places]])}."
        )
    last = days_of(history.days)[-1]
    asked = rows[-1] if as_of is None else as_day(as_of, rows, "as_of")
    if last != rows[-1] or (isinstance(last, pd.Timestamp) and asked - last > LONGEST_WEEKEND):
        names = some([str(history.assets[place]) for place in largest_first(history, covered)])
        yield (
            f"The prices of {names} end on {day_text(last)}, so this is a forecast as of that day, "
            f"not of {day_text(asked)}."
        )


def thin_history(history: History, least_alpha: float) -> Iterator[str]:
    if (days := min(len(history), TAIL_DAYS)) * least_alpha < LEAST_EXPECTED:
        yield (
            f"{days:,} days of returns are too few to show a loss as rare as "
            f"{100 * least_alpha:g}%, so that figure is a rough one."
        )
    if isinstance(history.days, pd.DatetimeIndex):
        step = pd.Series(history.days).diff().median() / pd.Timedelta(days=1)
        if not 0.9 < step < 1.1:
            yield (
                f"These are not daily prices. A step is usually {step:.3g} days, and a day means "
                "that step throughout."
            )
