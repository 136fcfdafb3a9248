"""An alert: something to check before trusting a forecast."""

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
    LATER_POSITIONS = auto()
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
        parts = [] if asset is None else [str(asset)]
        parts += [] if day is None else [day_text(day)]
        return any(f"{code}:{part}" in self for part in (*parts, ":".join(parts)))

    def table(self, alerts: Iterable[Alert]) -> pd.DataFrame:
        """Tabulate the alerts whose code is not dismissed, the most severe first."""
        kept = [alert for alert in dict.fromkeys(alerts) if alert.code not in self]
        kept.sort(key=lambda alert: [*Severity].index(alert.severity))
        return pd.DataFrame([[*map(str, alert)] for alert in kept], columns=[*Alert._fields])


def warnings_in(alerts: pd.DataFrame) -> list[str]:
    return alerts["message"][alerts["severity"] != Severity.INFO].tolist()


def some(items: Iterable[Any]) -> str:
    texts = [*map(str, items)]
    more = f"; and {len(texts) - MOST_NAMED:,} more" if len(texts) > MOST_NAMED else ""
    return "; ".join(texts[:MOST_NAMED]) + more
