"""Alerts about a jump that seems a wrong price or a split, and not a move of the market."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from blocktau._types import Floats
from blocktau.risk._alerts.weight import by_share
from blocktau.risk._book.alert import Alert, Code, Severity, some
from blocktau.risk._book.audit import LIMITS, SPLIT_TOLERANCE, SPLITS
from blocktau.risk._book.holdings import Holdings
from blocktau.risk._forecasters.schedule import QUARTER
from blocktau.risk._forecasters.tails import TAIL_DAYS
from blocktau.risk._returns.dates import day_text
from blocktau.risk._returns.windows import ESTIMATION_DAYS

# A real price hardly ever moves by a factor of OTHER_UNIT in a day, or by a factor of SPIKE and
# straight back.
OTHER_UNIT, SPIKE = 8, 1.5
# Moves are unusual if they are this many times the median absolute move of the quarter before.
UNUSUAL, WEEK = 4, 5
WORDS = {
    Code.WRONG_PRICE: "Check for a wrong price, such as one in pence among pounds, which distorts "
    "these figures",
    Code.LARGE_MOVE: "Check the last price, which is far from the one before",
    Code.POSSIBLE_SPLIT: "Check for a split that the prices do not adjust for, which would "
    "overstate the risk",
}


class Jump(NamedTuple):
    code: Code
    place: int
    name: Any
    day: Any
    age: int
    before: float
    after: float

    def __str__(self) -> str:
        return f"{self.name} on {day_text(self.day)}, from {self.before:.5g} to {self.after:.5g}"


def wrong_prices(holdings: Holdings) -> Iterator[Alert]:
    history, dismissed = holdings.history, holdings.inputs.dismissed
    found, in_rates = (
        [j for j in suspect_jumps(table) if not dismissed.covers(j.code, j.name, j.day)]
        for table in (holdings.prices, holdings.rates)
    )
    found.sort(key=lambda jump: -abs(history.held[-1, jump.place]))
    grave_ages = {
        Code.WRONG_PRICE: ESTIMATION_DAYS,
        Code.POSSIBLE_SPLIT: QUARTER,
        Code.LARGE_MOVE: 1,
    }
    for code, grave_for in grave_ages.items():
        if own := [jump for jump in found if jump.code == code]:
            grave = [*{jump.place for jump in own if jump.age < grave_for}]
            yield Alert(code, by_share(history, grave), f"{WORDS[code]}: {some(own)}.")
    if wrong := [jump for jump in in_rates if jump.code == Code.WRONG_PRICE]:
        message = f"Check for a wrong exchange rate, which distorts these figures: {some(wrong)}."
        yield Alert(Code.WRONG_PRICE, Severity.SERIOUS, message)


def suspect_jumps(prices: pd.DataFrame) -> Iterator[Jump]:
    prices = prices.dropna(how="all").iloc[-TAIL_DAYS - 1 :]
    after, before = prices.to_numpy(np.float64), prices.ffill().shift().to_numpy(np.float64)
    moves = np.log(after / before)
    is_jump = np.abs(moves) >= LIMITS["jump"]
    for place in np.flatnonzero(is_jump.any(axis=0)).tolist():
        days, returned = np.flatnonzero(is_jump[:, place]).tolist(), None
        for day, following in zip(days, [*days[1:], None], strict=True):
            size, age = abs(moves[day, place]), len(prices) - 1 - day
            comes_back = (
                following is not None
                and before[following, place] == after[day, place]
                and abs(moves[day, place] + moves[following, place]) < size / 8
            )
            if day == returned:
                continue
            if size > np.log(OTHER_UNIT) or (comes_back and size > np.log(SPIKE)):
                code, returned = Code.WRONG_PRICE, following if comes_back else None
            elif age < ESTIMATION_DAYS and seems_a_split(moves, day, place):
                code = Code.POSSIBLE_SPLIT
            elif (
                age == 0 and size > UNUSUAL**2 * pd.Series(np.abs(moves[-QUARTER:, place])).median()
            ):
                code = Code.LARGE_MOVE
            else:
                continue
            ends = before[day, place], after[day, place]
            yield Jump(code, place, prices.columns[place], prices.index[day], age, *ends)


def seems_a_split(moves: Floats, day: int, place: int) -> bool:
    """Whether a jump is a ratio of shares plus an ordinary move, with ordinary days around it.

    A crash is shared by the other assets, or is followed by large moves.
    """
    sizes = np.abs(moves[max(0, day - QUARTER) : day + WEEK + 1])
    earlier, today, later = np.split(sizes, [min(day, QUARTER), min(day, QUARTER) + 1])
    usual = pd.DataFrame(earlier).median().to_numpy()
    miss = np.abs(np.log(SPLITS) - today[0, place]).min()
    if not usual[place] > 0:
        return bool(miss <= SPLIT_TOLERANCE)
    others = pd.Series(np.delete(today[0] / np.where(usual > 0, usual, np.nan), place)).dropna()
    aftermath = pd.Series(later[:, place]).dropna()
    is_shared = len(others) > 1 and others.median() > UNUSUAL
    is_unsettled = len(aftermath) > 1 and aftermath.mean() > UNUSUAL * usual[place]
    return bool(miss <= UNUSUAL * usual[place] + 0.01 and not (is_shared or is_unsettled))
