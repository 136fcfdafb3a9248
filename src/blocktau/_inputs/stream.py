"""Encodes rows that arrive in parts."""

import datetime
from collections.abc import Hashable
from itertools import pairwise
from numbers import Integral, Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from blocktau._inputs.containers import LARGEST_EXACT, as_pandas
from blocktau._inputs.ordinals import ordered_values
from blocktau._types import Floats

# Read as floats, the bit patterns between these two integers are finite and keep their order.
LEAST_BITS, MOST_BITS = 2**52, 2**63 - 2**52 - 1


def exact_values(present: NDArray[Any]) -> list[Any]:
    """Python numbers, with times as whole nanoseconds."""
    import pandas as pd

    values = pd.Index(present).tolist() if present.dtype.kind in "mM" else present.tolist()
    if isinstance(values[0], datetime.date):
        return [pd.Timestamp(value).value for value in values]
    if isinstance(values[0], datetime.timedelta):
        return [pd.Timedelta(value).value for value in values]
    return values


def are_rising_numbers(labels: list[Any]) -> bool:
    return all(isinstance(x, Real) for x in labels) and all(a < b for a, b in pairwise(labels))


def with_categories(known: dict[Any, float], labels: list[Any], name: Hashable) -> dict[Any, float]:
    """Return a code for each known category and each of `labels`, in the order of both.

    The known codes never change, since earlier rows hold them. A new one falls between two.
    """
    if not known:
        return {label: float(code) for code, label in enumerate(labels)}
    earlier = sorted(known, key=known.__getitem__)
    conflict = ValueError(
        f"The categories {labels} of column {name!r} do not fit into the order of the earlier "
        f"ones, {earlier}. Give every part the same "
        "pd.CategoricalDtype, with all the categories."
    )
    if not are_rising_numbers([known[label] for label in labels if label in known]):
        raise conflict
    if all(label in known for label in labels):
        return known
    # Where pandas infers the categories of each part, they are the numbers that occur, sorted.
    orders = labels, earlier
    if all(map(are_rising_numbers, orders)) and max(map(len, orders)) > 1:
        labels = sorted(set(known) | set(labels))
    codes, low = dict(known), -np.inf
    for place, label in enumerate(labels):
        if label not in codes:
            high = next((known[later] for later in labels[place:] if later in known), np.inf)
            code = low + 1 if high == np.inf else high - 1 if low == -np.inf else (low + high) / 2
            if not low < code < high or any(low < other < high for other in known.values()):
                raise conflict
            codes[label] = code
        low = codes[label]
    return codes


class StreamEncoder:
    """Encodes rows that arrive in parts, so that the floats of different parts are comparable.

    Ranks cannot serve, since later values fall between them. A column that starts with times or
    large integers is encoded by the bits of each value's distance from its first. A column that
    starts with ordered categories keeps their order, even if later rows bring the labels alone.
    """

    def __init__(self) -> None:
        self.origins: dict[int, int | None] = {}  # None for a column of ordinary numbers
        self.categories: dict[int, dict[Any, float]] = {}

    def encode(self, rows: Any) -> Floats:
        """From an array or a DataFrame to floats, with a column to a row."""
        is_frame = hasattr(rows, "columns")
        kinds = {dtype.kind for dtype in rows.dtypes} if is_frame else {rows.dtype.kind}
        has_origins = any(origin is not None for origin in self.origins.values())
        if kinds == {"f"} and not has_origins and not self.categories:
            floats = rows.to_numpy(np.float64, na_value=np.nan) if is_frame else rows.astype(float)
            floats = np.ma.filled(floats, np.nan)
            self.origins |= dict.fromkeys(np.flatnonzero(~np.isnan(floats).all(axis=0)).tolist())
            return floats.T
        plain = (
            rows if is_frame or not hasattr(rows, "mask") else rows.astype(object).filled(np.nan)
        )
        named = rows.items() if is_frame else enumerate(plain.T)
        draft = StreamEncoder()  # so that a refused part changes nothing
        draft.origins, draft.categories = dict(self.origins), dict(self.categories)
        encoded = [draft.column(column, name, k) for k, (name, column) in enumerate(named)]
        self.origins, self.categories = draft.origins, draft.categories
        return np.stack(encoded)

    def column(self, column: Any, name: Hashable, place: int) -> Floats:
        import pandas as pd

        column = as_pandas(column, str(name))
        is_ordered = getattr(column.dtype, "ordered", False)
        if is_ordered and place in self.origins:
            if not are_rising_numbers(column.dtype.categories.tolist()):
                raise ValueError(
                    f"Column {name!r} now holds ordered categories, but its earlier rows were "
                    "taken as numbers. Pass those as categories too, with .iloc[[i]] for one row."
                )
            column = column.astype(np.float64)
        elif is_ordered or place in self.categories:
            given = pd.Categorical(column)
            codes = self.categories.get(place, {})
            labels = given.categories.tolist()
            if not is_ordered:  # such labels are merely sorted, which says nothing of their order
                labels = [label for label in labels if label not in codes]
            self.categories[place] = codes = with_categories(codes, labels, name)
            # The code of a gap is -1.
            return np.array([*(codes[label] for label in given.categories), np.nan])[given.codes]
        return self.numbers(column, name, place)

    def numbers(self, column: Any, name: Hashable, place: int) -> Floats:
        gaps, present = ordered_values(column, name)
        encoded = np.full(len(gaps), np.nan)
        if not len(present):
            return encoded
        values = exact_values(present)
        is_large = any(isinstance(x, Integral) and abs(int(x)) > LARGEST_EXACT for x in values)
        is_whole = all(x % 1 == 0 for x in values)
        origin = self.origins.setdefault(place, int(values[0]) if is_large and is_whole else None)
        if origin is None and not is_large:
            encoded[~gaps] = values
            return encoded
        steps = [int(x) - origin for x in values] if origin is not None and is_whole else []
        if not steps or max(map(abs, steps)) > MOST_BITS - LEAST_BITS:
            raise ValueError(
                f"Column {name!r} mixes integers above 2**53 with values that a float cannot keep "
                "apart from them. Subtract an offset, or pass the column's ranks."
            )
        distances = np.array(steps, np.int64)
        encoded[~gaps] = np.sign(distances) * (np.abs(distances) + LEAST_BITS).view(np.float64)
        return encoded
