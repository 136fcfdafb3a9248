"""Settles the dates of a table: their type, their order and their time zone."""

import re
from os import PathLike
from typing import Any

import numpy as np
import pandas as pd

from blocktau._inputs import as_pandas

DATE_TYPES = ("string", "date", "datetime", "datetime64", "period")
UTC_OFFSET = r"(:\d\d(?:\.\d+)?) ?(?:Z|UTC|[-+]\d\d:?\d\d)$"
MONDAY, FRIDAY, SATURDAY, SUNDAY = 0, 4, 5, 6
# The closes of two days lie at least this far apart, even if the second is a half day.
SHORTEST_DAY = pd.Timedelta(hours=18)
SUNDAY_TO_THURSDAY = re.compile(
    "Israel|Jerusalem|Tel_Aviv|Riyadh|Qatar|Kuwait|Bahrain|Dubai|Muscat|Amman|Cairo|Dhaka"
)
LOCAL_DATES = (
    "Give each row the date of its exchange's own time zone, as "
    ".tz_convert(ZONE).tz_localize(None).normalize() does."
)


def by_date(table: Any, name: str = "prices") -> pd.DataFrame:
    """Return a table as a DataFrame sorted by date. A column of dates becomes the index.

    Rows whose labels are not dates keep their order.
    """
    if isinstance(table, str | PathLike):
        raise ValueError(f"{name} must be a table. Read the file first, with blocktau.read_prices.")
    frame = pd.DataFrame(as_pandas(table, name))
    if frame.index.nlevels > 1:
        raise ValueError(
            f"{name} has an index of several levels, and needs a row for each day. Call "
            ".unstack() on it, so that each asset has a column."
        )
    if (dates := as_dates(frame.index, name)) is None and (column := date_column(frame)):
        frame = frame.set_index(column)
        dates = as_dates(frame.index, name)
    if dates is None:
        return frame
    if dates.hasnans:
        raise ValueError(f"{name} has a row without a date.")
    if dates.has_duplicates:
        raise ValueError(f"{name} has two rows for {dates[dates.duplicated()][0]}.")
    frame = frame.set_axis(dates).sort_index()
    require_one_row_a_day(frame, name)
    return frame


def date_column(frame: pd.DataFrame) -> list[Any]:
    """Return the name of the one column of dates in a list, or else an empty list."""
    found = [
        name
        for place, (name, dtype) in enumerate(frame.dtypes.items())
        if dtype.kind == "M"
        or str(name).lower() in ("date", "datetime", "timestamp")
        or (dtype.kind == "O" and pd.Index(frame.iloc[:, place]).inferred_type in DATE_TYPES[1:])
    ]
    return found if len(found) == 1 else []


def as_dates(labels: pd.Index, name: str) -> pd.DatetimeIndex | None:
    labels = labels.get_level_values(0)
    if isinstance(labels, pd.CategoricalIndex):
        labels = pd.Index(np.asarray(labels), name=labels.name)
    if isinstance(labels, pd.PeriodIndex):
        return labels.to_timestamp()
    if labels.dtype.kind == "M":
        return labels if isinstance(labels, pd.DatetimeIndex) else pd.DatetimeIndex([*labels])
    is_compact = labels.dtype.kind in "iu" and 18000101 <= labels.min() <= labels.max() <= 22000101
    if not (is_compact or labels.inferred_type in DATE_TYPES):
        return None
    # A time is taken as written, since its offset from UTC may change from row to row.
    written = labels.astype(str).str.replace(UTC_OFFSET, r"\1", regex=True)
    dates = pd.to_datetime(written, format="ISO8601", errors="coerce")
    if (unread := np.asarray(dates.isna()) & np.asarray(labels.notna())).any():
        raise ValueError(
            f"The index of {name} holds {labels[unread][0]!r}, and must hold dates. `read_prices` "
            "reads them in any form."
        )
    return dates


def require_one_row_a_day(frame: pd.DataFrame, name: str) -> None:
    """Refuse daily values whose days are split over several rows. Intraday values may pass."""
    dates = frame.index.to_series()
    if not (is_close := (dates.diff() < SHORTEST_DAY).to_numpy()).any():
        return
    first, second = dates.iloc[is_close.argmax() - 1 :][:2]
    priced = frame.notna().to_numpy()
    steps = [dates[own].diff().median() for own in priced.T if own.sum() > 1]
    if steps and max(steps) >= SHORTEST_DAY:
        raise ValueError(
            f"{name} has daily values, but rows for both {first} and {second}. Were columns of "
            f"different time zones or closing times joined? {LOCAL_DATES} Keep one row a day."
        )


def shifted_days(index: pd.Index, name: str = "prices") -> str | None:
    """Describe dates that a change of time zone has moved by a day, or return None.

    Midnight in Europe falls on the previous day in UTC, so Monday becomes Sunday.
    """
    if not isinstance(index, pd.DatetimeIndex) or SUNDAY_TO_THURSDAY.search(str(index.tz)):
        return None
    timed = index[(index != index.normalize()) & (index.minute % 15 == 0)]
    # London's midnight is that of UTC in winter, so only the rows with a time tell.
    weekdays = {*timed.day_of_week} | ({*index.day_of_week} & {SATURDAY, SUNDAY})
    for shown, lacking, other in ((SUNDAY, FRIDAY, SATURDAY), (SATURDAY, MONDAY, SUNDAY)):
        if len(found := timed[timed.day_of_week == shown]) and not {lacking, other} & weekdays:
            return (
                f"In {name}, {found[0]} is a {found[0]:%A}, and no such time is on a "
                f"{'Friday' if lacking == FRIDAY else 'Monday'}, so the dates seem moved by a "
                f"change of time zone. {LOCAL_DATES}"
            )
    return None


def up_to(prices: pd.DataFrame, as_of: Any) -> pd.DataFrame:
    """Return the rows up to and including the day `as_of`, or all rows if it is None."""
    if as_of is None:
        return prices
    kept = prices[days_of(prices.index) <= as_day(as_of, prices.index, "as_of")]
    if kept.empty and len(prices):
        raise ValueError(
            f"as_of is {as_of}, before the first price, of {days_of(prices.index)[0]}."
        )
    return kept


def days_of(index: pd.Index) -> pd.Index:
    return index.tz_localize(None).normalize() if isinstance(index, pd.DatetimeIndex) else index


def days_to_match(index: pd.Index, name: str, other: str) -> pd.DatetimeIndex:
    """Return the calendar days of one table, which are to be matched with those of another."""
    if not isinstance(days := days_of(index), pd.DatetimeIndex):
        raise ValueError(f"{name} must have dates as its index, to be matched with {other}.")
    if shifted := shifted_days(index, name):
        raise ValueError(shifted)
    return days


def as_day(day: Any, index: pd.Index, name: str) -> Any:
    """Convert a day to a value comparable with `days_of(index)`.

    Text must be an ISO date, since 03/04 is ambiguous.
    """
    if not isinstance(index, pd.DatetimeIndex):
        if isinstance(day, int | np.integer):
            return day
        raise ValueError(f"prices has no dates, so {name} must be a row's label, not {day!r}.")
    days_to_match(index, "prices", name)
    try:
        stamp = pd.to_datetime(str(day), format="ISO8601")
    except ValueError:
        stamp = None
    if not isinstance(stamp, pd.Timestamp) or len(str(day)) < len("20200313"):
        raise ValueError(f"{name} must be a date such as 2020-03-13, not {day!r}.")
    return stamp.tz_localize(None).normalize()


def day_text(day: Any) -> str:
    return f"{day:%Y-%m-%d}" if isinstance(day, pd.Timestamp) else f"row {day}"
