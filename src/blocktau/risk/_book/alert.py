"""Alerts: what was corrected in the input, what is doubtful, and what makes a forecast refused."""

from collections.abc import Iterable
from enum import StrEnum, auto
from typing import Any, NamedTuple

import pandas as pd

from blocktau.risk._returns.dates import day_text

MOST_NAMED = 5


class Severity(StrEnum):
    SERIOUS = auto()
    WARNING = auto()
    INFO = auto()


class Code(StrEnum):
    """The kinds of alert. The manual's page on alerts explains each."""

    WRONG_PRICE = auto()
    POSSIBLE_SPLIT = auto()
    LARGE_MOVE = auto()
    STALE_PRICES = auto()
    REPEATED_ROWS = auto()
    FILLED_DAYS = auto()
    SPARSE_PRICES = auto()
    MISSING_DAYS = auto()
    MIXED_CALENDARS = auto()
    NOT_DAILY = auto()
    ROW_ORDER = auto()
    TIME_ZONE = auto()
    NO_NEW_PRICE = auto()
    OLD_PRICES = auto()
    SHORT_HISTORY = auto()
    LEFT_OUT = auto()
    CASH = auto()
    ASSUMED_CURRENCY = auto()
    OLD_RATES = auto()
    INVERTED_RATES = auto()
    WEIGHTS_SCALED = auto()
    VALUE_MISMATCH = auto()
    METHOD = auto()
    BOOK_EXISTED = auto()
    BACKTEST_FAILED = auto()
    BASEL_ZONE = auto()


class Alert(NamedTuple):
    code: Code
    severity: Severity
    message: str


class DataError(ValueError):
    """Raised in place of a VaR that a fault in the prices or the positions would make wrong.

    The message names the asset, the day, and what to pass as `dismiss` if the input is right.

    Attributes:
        alerts: All the alerts, in a table like that of a `Forecast`. At least one is serious.

    Examples:
        >>> import numpy as np, pandas as pd, blocktau as bt
        >>> steps = np.random.default_rng(0).normal(0, 0.01, (600, 2))
        >>> prices = pd.DataFrame(100 * np.exp(steps.cumsum(axis=0)), columns=["A", "B"])
        >>> prices.iloc[300:, 0] /= 4
        >>> try:
        ...     bt.risk.forecast(prices)
        ... except bt.risk.DataError as error:
        ...     print(error.alerts["code"].tolist())
        ['possible_split']
    """

    def __init__(self, message: str, alerts: Any = None) -> None:
        super().__init__(message)
        self.alerts: pd.DataFrame = alerts


class Dismissed(frozenset[str]):
    """The alerts that a user has checked: CODE, CODE:ASSET, CODE:DATE or CODE:ASSET:DATE."""

    @classmethod
    def of(cls, given: str | Iterable[str]) -> "Dismissed":
        entries = cls([given] if isinstance(given, str) else map(str, given))
        if unknown := {entry.partition(":")[0] for entry in entries} - {*Code}:
            raise ValueError(
                f"No alert has the code {min(unknown)!r}. Choose from {', '.join(Code)}."
            )
        return entries

    def covers(self, code: Code, asset: Any = None, day: Any = None) -> bool:
        """Whether a finding about an asset, a day or both is dismissed."""
        forms = ((None, None), (asset, None), (None, day), (asset, day))
        return any(dismissal(code, *form) in self for form in forms)

    def table(self, alerts: Iterable[Alert]) -> pd.DataFrame:
        """Tabulate the alerts that are not dismissed, or raise a `DataError` if one is serious."""
        kept = [alert for alert in dict.fromkeys(alerts) if alert.code not in self]
        kept.sort(key=lambda alert: [*Severity].index(alert.severity))
        table = pd.DataFrame([[*map(str, alert)] for alert in kept], columns=[*Alert._fields])
        if serious := [alert.message for alert in kept if alert.severity == Severity.SERIOUS]:
            raise DataError("\n".join(serious), table)
        return table


def dismissal(code: Code, asset: Any = None, day: Any = None) -> str:
    parts = (code, asset, None if day is None else day_text(day))
    return ":".join(str(part) for part in parts if part is not None)


def refusal(code: Code, cause: str, dismissals: Iterable[str] = ()) -> Alert:
    """Make a serious alert, which ends with the way through. By default that is its code."""
    entries = list(dict.fromkeys(dismissals))
    named = " and ".join(entries) if 0 < len(entries) <= MOST_NAMED else code
    message = f"{cause} To accept the input as it is, dismiss {named}."
    return Alert(code, Severity.SERIOUS, message)


def warnings_in(alerts: pd.DataFrame) -> list[str]:
    return alerts["message"][alerts["severity"] != Severity.INFO].tolist()


def some(items: Iterable[Any]) -> str:
    texts = [*map(str, items)]
    more = f"; and {len(texts) - MOST_NAMED:,} more" if len(texts) > MOST_NAMED else ""
    return "; ".join(texts[:MOST_NAMED]) + more
