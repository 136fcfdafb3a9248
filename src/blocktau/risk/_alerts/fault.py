"""A fault: a doubt about some prices, which says what it touches but not how serious it is."""

from typing import Any, NamedTuple

import numpy as np

from blocktau._types import Indices
from blocktau.risk._book.alert import Code, Severity
from blocktau.risk._forecasters.rivals import RISKMETRICS_DECAY

NO_ROWS: Indices = np.zeros(0, np.intp)
# For each code, what is wrong and how to put it right. The faults are listed between the two.
WORDS = {
    Code.WRONG_PRICE: (
        "There seems to be a wrong price, such as one in pence among pounds",
        "Correct it, or leave it empty.",
    ),
    Code.LARGE_MOVE: (
        "One of the last prices is far from the one before, and the market did not move with it",
        "Correct it, or adjust the earlier prices for a split.",
    ),
    Code.POSSIBLE_SPLIT: (
        "There seems to be a split that the prices do not adjust for",
        "Use adjusted prices.",
    ),
    Code.STALE_PRICES: (
        "A price seems stale, since it stood still or was interpolated",
        "Supply the true prices.",
    ),
    Code.SPARSE_PRICES: (
        "A price is seldom new, which hides its correlation with the rest",
        "Supply daily prices, if need be those of a similar asset.",
    ),
    Code.NO_NEW_PRICE: ("Recent prices are missing", "Supply them."),
    Code.MISSING_DAYS: (
        "Days are missing, and the move over each hole would count as one day's",
        "Supply their prices.",
    ),
    Code.LEFT_OUT: (
        "The forecast leaves out a position",
        "Supply more prices, if need be those of a similar asset.",
    ),
    Code.SHORT_HISTORY: (
        "A position has a short history",
        "Extend its prices backwards with the returns of a similar asset.",
    ),
    Code.OLD_RATES: (
        "An exchange rate is not new, which hides its risk unless it is pegged",
        "Supply daily rates.",
    ),
    Code.VALUE_MISMATCH: (
        "Quantity times price is far from the value in the statement",
        "If the prices are in pence, write GBp. After a split, use a newer statement. Otherwise "
        "add a column `multiplier`, with a contract's size, or 0.01 for a bond priced per 100.",
    ),
}


class Fault(NamedTuple):
    """What a check has found.

    Attributes:
        name: The asset or the currency, by which the fault can be dismissed; or None.
        day: The day by which it can be dismissed, or None.
        words: How a message names it.
        places: The positions of the assets that it touches.
        rows: The positions of their returns that cannot be trusted.
        unseen: The fraction of their risk that the prices cannot show, from 0 upwards.
        volatility: The daily volatility of that risk, if it is not the assets' own.
        if_harmless: The severity that it has if it does not move the result.
    """

    code: Code
    name: Any
    day: Any
    words: str
    places: list[int]
    rows: Indices = NO_ROWS
    unseen: float = 0.0
    volatility: float | None = None
    if_harmless: Severity = Severity.WARNING

    @property
    def cells(self) -> tuple[Indices, ...]:
        """The index of its doubted returns in a history."""
        return np.ix_(self.rows, np.array(self.places, np.intp))


def weight_of(ages: Any) -> float:
    """Return the part of a volatility forecast that rests on the days of these ages, from 0."""
    return float((1 - RISKMETRICS_DECAY) * np.sum(RISKMETRICS_DECAY ** np.asarray(ages, float)))
