"""Checks that dated rows come in the order of time. Every function that depends on it asks here."""

import re
import warnings
from typing import Any

import numpy as np

from blocktau._inputs.containers import is_pandas
from blocktau._types import Indices

TIMES = ("datetime64", "datetime", "date", "period", "timedelta64", "timedelta")
# In stacked series, more than this share of the steps between rows go one way in time.
STACKED = 0.9
YEAR_FIRST = re.compile(r"\d{4}[-/.]\d\d?\b.*|(19|20)\d\d(0\d|1[012])[0-3]\d")
YEAR_LAST = re.compile(r"(\d\d?[-/. ]\w+|[A-Za-z]{3,9} \d\d?,?)[-/. ]\d{2,4}\b.*")


def readings_as_dates(labels: Any) -> list[Any]:
    """Each way to read row labels as dates: none, one, or two if day and month could be swapped."""
    if labels is None:  # an array, which should not wait for pandas to load
        return []
    import pandas as pd

    if isinstance(labels, pd.RangeIndex):
        return []
    labels = labels.get_level_values(0)
    labels = pd.Index(np.asarray(labels)) if labels.inferred_type == "categorical" else labels
    if labels.inferred_type in TIMES or labels.dtype.kind in "mM":
        return [labels]
    ends = [str(label) for label in labels[[0, -1]]]
    if all(map(YEAR_FIRST.fullmatch, ends)) and labels.dtype.kind != "f":
        day_first = [False]
    else:
        day_first = [False, True] if all(map(YEAR_LAST.fullmatch, ends)) else []
    texts = labels.astype(str) if day_first else labels
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # pandas remarks on the order of day and month
        readings = [
            pd.to_datetime(texts, format="mixed", dayfirst=order, utc=True, errors="coerce")
            for order in day_first
        ]
    return [dates for dates in readings if not dates.hasnans]


def require_time_order(labels: Any, name: str = "X", *, either_way: bool = False) -> None:
    """Refuse dates that do not rise. Labels that are no dates are taken to be in order.

    Lags between rows are the same backward as forward, so they pass `either_way`.
    """
    readings = readings_as_dates(labels)
    if readings and not any(
        dates.is_monotonic_increasing or (either_way and dates.is_monotonic_decreasing)
        for dates in readings
    ):
        parse = "" if labels.inferred_type in TIMES else "Index it by pd.to_datetime of them. "
        raise ValueError(
            f"The dates of {name} must rise, oldest first. {parse}Call .sort_index() on it."
        )


def refuse_falling_dates(rows: Any) -> None:
    """Refuse a DataFrame without a dated index that a column of dates shows to be newest first.

    polars and Arrow have no index, so that is where their tables keep the dates.
    """
    if not is_pandas(rows, "DataFrame"):
        return
    for place, dtype in enumerate(rows.dtypes):
        if dtype.kind == "M" and not readings_as_dates(rows.index):
            dates = rows.iloc[:, place].dropna()
            if dates.is_monotonic_decreasing and not dates.is_monotonic_increasing:
                raise ValueError(
                    f"The dates must rise, oldest first, but those in column {dates.name!r} fall. "
                    "Sort the rows by that column."
                )


def places_in_time(labels: Any) -> Indices | None:
    """Return each row's place in time, if its labels are dates that are out of order.

    Several series that are stacked one below the other keep their order.
    """
    readings = readings_as_dates(labels)
    if not readings or any(
        dates.is_monotonic_increasing or dates.is_monotonic_decreasing for dates in readings
    ):
        return None
    dates = readings[0]
    if dates.hasnans or not dates.equals(readings[-1]):
        return None
    places = dates.argsort(kind="stable").argsort()
    rising = np.mean(np.diff(places) > 0)
    is_stacked = not dates.is_unique and max(rising, 1 - rising) > STACKED
    return None if is_stacked else places
