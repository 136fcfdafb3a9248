"""Finds the jumps that seem a wrong price or a split, and not a move of the market.

A move is measured in usual moves: the median absolute log return of the asset's quarter before.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd

from blocktau._types import Floats
from blocktau.risk._alerts.fault import Fault
from blocktau.risk._book.alert import Code, Severity
from blocktau.risk._book.audit import LIMITS, SPLITS
from blocktau.risk._book.holdings import Holdings
from blocktau.risk._forecasters.schedule import QUARTER
from blocktau.risk._returns.dates import day_text, days_of

WEEK, MONTH = 5, 21
# A jump is a log return of at least LEAST_SIZE, and of at least JUMP usual moves.
LEAST_SIZE, JUMP = 0.01, 16
# No liquid stock of the shipped panels has moved by a factor of e in a day.
ALWAYS_SUSPECT = 1.0
# Bad news takes a quarter off a stock often enough for such a last price to be believed.
LARGE = 0.35
# A smaller jump is so often true that it is only noted, unless it matters.
SLIGHT = 0.05
# An ordinary day stays within this many usual moves, or 2.7 standard deviations.
ORDINARY = 4
# The market shares a jump if it moves the same way, by at least this part of the jump.
SHARED = 0.1
# This bar on `split_score` parts the splits of the shipped panels from their crashes.
SPLIT_SCORE = 36
# A factor of 100 is a change of unit far more often than a split.
SHARE_RATIOS = SPLITS[SPLITS < 100]


class Jump(NamedTuple):
    """`rows` are those of the suspect prices: the jump, and its reversal if there is one."""

    code: Code
    rows: list[int]
    before: float
    after: float


def wrong_prices(holdings: Holdings, first: int) -> Iterator[Fault]:
    """Yield the suspect jumps of the prices and the rates, from the return `first` on."""
    history, book = holdings.history, holdings.origin or holdings
    prices = holdings.prices.reindex(history.days)[first:]
    in_shares = book.inputs.sizing.quantities is not None
    series = [(name, prices.iloc[:, k], [k]) for k, name in enumerate(history.assets)]
    for code, rates in holdings.rates.items():
        daily = rates.dropna().reindex(days_of(prices.index), method="ffill")
        series.append((code, daily, holdings.exchange.places_of(code, history.assets)))
    for name, column, places in series:
        for jump in suspect_jumps(column, holdings.market):
            day = column.index[jump.rows[0]]
            words = f"{name} on {day_text(day)}, from {jump.before:.5g} to {jump.after:.5g}"
            # Shares that are valued at a wrong price are a position of the wrong size.
            is_old_split = jump.code == Code.POSSIBLE_SPLIT and len(column) - jump.rows[0] > WEEK
            may_be_misvalued = in_shares and len(jump.rows) == 1 and not is_old_split
            unseen = abs(jump.before / jump.after - 1) if may_be_misvalued else 0
            rows = first + np.array(jump.rows) - 1
            fault = Fault(jump.code, name, day, words, places, rows, unseen)
            is_slight = abs(np.log(jump.after / jump.before)) < SLIGHT
            yield fault._replace(if_harmless=Severity.INFO) if is_slight else fault


def suspect_jumps(prices: "pd.Series[float]", market: pd.DataFrame) -> Iterator[Jump]:
    rows = np.flatnonzero(prices.notna())
    values = prices.to_numpy()[rows]
    moves, reversed_at = np.diff(np.log(values)), set[int]()
    # The usual move takes long to find, so the moves that are ordinary in any quarter are skipped.
    typical = np.median(np.abs(moves)) if len(moves) else 0
    least = np.clip(ORDINARY * typical, LEAST_SIZE, ALWAYS_SUSPECT)
    for k in np.flatnonzero(np.abs(moves) >= least).tolist():
        size, usual = abs(moves[k]), usual_move(moves, k) * np.sqrt(rows[k + 1] - rows[k])
        is_huge, age = size >= ALWAYS_SUSPECT, len(moves) - 1 - k
        if k in reversed_at or not (is_huge or size >= JUMP * usual):
            continue
        back = reversal(moves, k, usual)
        is_wide_spike = back is not None and size >= np.log(1.5)
        day = prices.index[rows[k + 1]]
        if not (is_huge or is_wide_spike) and is_shared(moves[k], usual, day, prices.name, market):
            continue
        suspect = [k]
        is_large = size >= LARGE or (age == 0 and size >= 3 * JUMP * usual)
        # In a storm, a move must stand out from the week before too.
        is_isolated = size >= JUMP / 2 * np.median(np.abs(moves[max(0, k - WEEK) : k]) if k else 0)
        if back is not None and (is_isolated or is_wide_spike):
            code = Code.WRONG_PRICE
            reversed_at.add(back)
            suspect.append(back)
        elif split_score(moves, k, usual) >= SPLIT_SCORE:
            code = Code.POSSIBLE_SPLIT
        elif is_huge:
            code = Code.WRONG_PRICE
        elif is_large and is_isolated and age < WEEK and size >= (1 + age) * JUMP * usual:
            code = Code.LARGE_MOVE  # each later price that stands by it makes it more credible
        else:
            continue
        yield Jump(code, rows[1:][suspect].tolist(), values[k], values[k + 1])


def usual_move(moves: Floats, k: int) -> float:
    """Early in the series, the days after count too. A price that never moves gives NaN."""
    start = max(0, k - QUARTER)
    sizes = np.abs(np.delete(moves[start : start + QUARTER + 1], k - start))
    return float(np.median(sizes[sizes > 0])) if sizes.any() else np.nan


def reversal(moves: Floats, k: int, usual: float) -> int | None:
    """Return the later move that undoes a jump, if any. A larger jump may be undone later."""
    size = abs(moves[k])
    reach = len(moves) if size >= ALWAYS_SUSPECT else MONTH if size >= LIMITS["jump"] else 1
    misses = np.abs(moves[k + 1 : k + 1 + reach] + moves[k])
    undoing = np.flatnonzero(misses <= np.fmax(size / 8, np.fmin(size / 5, ORDINARY * usual)))
    return k + 1 + int(undoing[0]) if len(undoing) else None


def is_shared(move: float, usual: float, day: object, name: object, market: pd.DataFrame) -> bool:
    """Whether a quarter of the other assets moved far the same way, be they held or not."""
    recent = market[days_of(market.index) <= days_of(pd.Index([day]))[0]][-QUARTER - 1 :]
    others = recent.loc[:, recent.columns != name].select_dtypes("number").astype(float)
    moves = pd.DataFrame(np.log(others.where(others > 0))).ffill().diff().replace(0, np.nan)
    usuals = moves.abs().median()
    # Bonds say nothing about a crash of stocks.
    along = np.sign(move) * moves.iloc[-1][usuals >= usual / 5]
    # A few assets that halve together are classes of one share, and not a market.
    if (is_halved := along > np.log(1.8)).mean() <= 0.5:
        along = along[~is_halved]
    return bool((along / usuals).quantile(0.75) >= SHARED * abs(move) / usual)


def split_score(moves: Floats, k: int, usual: float) -> float:
    """Weigh a split against a crash: a high score speaks for a split.

    A split is a ratio of shares plus an ordinary move, which is taken as Student's t. The density
    of a crash falls with the fourth power of its size. The score is the fourth root of the ratio of
    the two. It rises with the ratio of shares, and falls if large moves follow, as they do a crash.
    """
    size, aftermath = abs(moves[k]), np.abs(moves[k + 1 : k + 1 + WEEK])
    ratio = SHARE_RATIOS[np.abs(np.log(SHARE_RATIOS) - size).argmin()]
    miss = abs(np.log(ratio) - size) / usual
    if miss > 3 * ORDINARY:
        return 0
    unrest = max(1, aftermath.mean() / usual / 1.5) if len(aftermath) else 1
    return float(size / usual * (1 + miss**2 / 10) ** -0.75 * ratio / unrest)
