"""Validates weights or quantities, fixed or dated, and finds which are held on each day."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from blocktau._cash import is_cash
from blocktau._inputs import Table, as_pandas
from blocktau._types import Flags, Floats, Indices
from blocktau.risk._arguments import amounts_held, names_of
from blocktau.risk._returns.dates import as_day, by_date, day_text, days_to_match

DAY = pd.Timedelta(days=1)


class Positions(NamedTuple):
    """Sizes, with a row for each date or one row for all.

    The columns of `sizes` are those of the prices, and then the `cash` positions that have none.
    `named` flags the columns that belong to the book.
    """

    sizes: pd.DataFrame
    named: Flags
    cash: list[Any]
    dates: pd.DatetimeIndex | None = None

    @classmethod
    def of(cls, given: Any, table: Table, name: str, may_be_zero: bool = False) -> "Positions":
        """`table` holds the prices, and `name` is what messages call the sizes."""
        if hasattr(given, "sizes") and isinstance(given, tuple):
            raise ValueError(f"Pass a statement's .sizes as {name}, and its .currencies too.")
        given = as_pandas(given, name)
        if isinstance(given, pd.DataFrame) and len(given) > 1 and not is_by_asset(given, table):
            return dated(by_date(given, name), table, name)
        if isinstance(given, pd.DataFrame) and 1 in given.shape:
            is_column = given.shape[1] == 1 and given.columns[0] not in names_of(table)
            given = given.iloc[:, 0] if is_column or len(given) > 1 else given.iloc[0]
        cash = unpriced_cash(given, table)
        if cash and isinstance(given, pd.Series):
            given = given.drop([*cash])
        elif cash:
            given = {asset: size for asset, size in given.items() if asset not in cash}
        is_empty = (cash or may_be_zero) and given is not None and not len(given)
        priced = np.zeros(table.p) if is_empty else amounts_held(given, table, name)
        sizes = np.r_[priced, finite([*cash.values()], name)]
        if not (sizes.any() or may_be_zero):
            raise ValueError(f"Every {'weight' if name == 'weights' else 'quantity'} is zero.")
        return cls(
            pd.DataFrame(sizes[None], columns=with_cash(table, [*cash])), sizes != 0, [*cash]
        )

    def after_splits(self, splits: dict[Any, dict[str, float]], last_day: Any) -> "Positions":
        """Count shares as they are after all later splits, as prices that are adjusted for them do.

        Shares without a date are those of the last day used.
        """
        sizes, days = self.sizes.copy(), pd.Index([last_day]) if self.dates is None else self.dates
        for name in sizes.columns.intersection(list(splits)):
            for day, ratio in splits[name].items():
                sizes[name] *= np.where(days < pd.Timestamp(day), ratio, 1)
        return self._replace(sizes=sizes)

    def in_row(self, row: int) -> dict[Any, float]:
        return {name: float(size) for name, size in self.sizes.iloc[row].items() if size}

    def on(self, day: Any) -> dict[Any, float]:
        """Return the sizes by name at a day's close."""
        rows = 1 if self.dates is None else int(self.dates.searchsorted(day, "right"))
        return self.in_row(rows - 1) if rows else {}

    def rows_for(self, index: pd.Index, as_of: Any) -> Indices:
        """Return the row that is held from each close in `index` to the next, or -1 for none.

        After the last close that is the newest row, though it may be newer than the prices.
        """
        if self.dates is None:
            return np.zeros(len(index), np.intp)
        days = days_to_match(index, "prices", "dated positions")
        # A row that is dated on a weekend is held before the market next moves.
        last = self.dates[-1] if as_of is None else as_day(as_of, days, "as_of")
        known_until = np.maximum(days, (days[1:] - DAY).append(pd.DatetimeIndex([last])))
        rows = self.dates.searchsorted(known_until, "right") - 1
        if rows[-1] < 0:
            raise ValueError(
                f"The first positions are those of {day_text(self.dates[0])}, after the last day "
                f"used, {day_text(days[-1])}."
            )
        return np.asarray(rows)


def is_by_asset(frame: pd.DataFrame, table: Table) -> bool:
    """Whether a table is one column of sizes, with a row for each asset."""
    is_text = frame.index.inferred_type == "string" and frame.index.isin(names_of(table)).any()
    return frame.shape[1] == 1 and (bool(is_text) or frame.columns[0] not in names_of(table))


def unpriced_cash(sizes: Any, table: Table) -> dict[Any, Any]:
    named = sizes.items() if hasattr(sizes, "items") else ()
    return {k: size for k, size in named if is_cash(k) and k not in names_of(table) and size != 0}


def with_cash(table: Table, cash: list[Any]) -> pd.Index:
    return names_of(table).append(pd.Index(cash)) if cash else names_of(table)


def finite(values: Any, name: str) -> Floats:
    try:
        sizes = np.array(values, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise ValueError(f"{name} must be numbers: {error}.") from None
    if not np.isfinite(sizes).all():
        raise ValueError(f"{name} has a missing or infinite amount of cash.")
    return sizes


def dated(frame: pd.DataFrame, table: Table, name: str) -> Positions:
    dates = days_to_match(frame.index, name, "prices")
    if dates.has_duplicates:
        raise ValueError(f"{name} has two rows for {day_text(dates[dates.duplicated()][0])}.")
    if not frame.columns.is_unique:
        raise ValueError(
            f"{name} has two columns named {frame.columns[frame.columns.duplicated()][0]!r}."
        )
    values = Table(frame, name).floats(name)
    if len(wrong := np.argwhere(~np.isfinite(values))):
        row, column = wrong[0]
        raise ValueError(
            f"{name} is missing or infinite for {frame.columns[column]!r} on "
            f"{day_text(dates[row])}. A row is the whole book. Call .fillna(0) if a gap means that "
            "the asset is not held, or .ffill().fillna(0) if it means no change."
        )
    sizes = pd.DataFrame(values, dates, frame.columns)
    unpriced = [k for k in sizes.columns if k not in names_of(table) and sizes[k].any()]
    if lacking := [k for k in unpriced if not is_cash(k)]:
        raise ValueError(f"{name} holds {lacking[0]!r}, which is not among the columns of prices.")
    columns = with_cash(table, unpriced)
    aligned = sizes.reindex(columns=columns, fill_value=0.0)
    return Positions(aligned, columns.isin(sizes.columns), unpriced, dates)
