"""Encodes rows that arrive in parts."""

import datetime
from collections.abc import Hashable
from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import NDArray

from blocktau._inputs.ordinals import LARGEST_EXACT, ordered_values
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


class StreamEncoder:
    """Encodes rows that arrive in parts, so that the floats of different parts are comparable.

    Ranks cannot serve, since later values fall between them. A column that starts with times or
    large integers is encoded by the bits of each value's distance from its first.
    """

    def __init__(self) -> None:
        self.origins: dict[int, int | None] = {}  # None for a column of ordinary numbers

    def encode(self, rows: Any) -> Floats:
        """From an array or a DataFrame to floats, with a column to a row."""
        is_frame = hasattr(rows, "columns")
        kinds = {dtype.kind for dtype in rows.dtypes} if is_frame else {rows.dtype.kind}
        if kinds == {"f"} and not any(origin is not None for origin in self.origins.values()):
            floats = rows.to_numpy(np.float64, na_value=np.nan) if is_frame else rows.astype(float)
            floats = np.ma.filled(floats, np.nan)
            self.origins |= dict.fromkeys(np.flatnonzero(~np.isnan(floats).all(axis=0)).tolist())
            return floats.T
        plain = (
            rows if is_frame or not hasattr(rows, "mask") else rows.astype(object).filled(np.nan)
        )
        named, origins = rows.items() if is_frame else enumerate(plain.T), dict(self.origins)
        encoded = [self.column(column, name, k, origins) for k, (name, column) in enumerate(named)]
        self.origins = origins  # only now, so that a refused part changes nothing
        return np.stack(encoded)

    @staticmethod
    def column(column: Any, name: Hashable, place: int, origins: dict[int, int | None]) -> Floats:
        gaps, present = ordered_values(column, name)
        encoded = np.full(len(gaps), np.nan)
        if not len(present):
            return encoded
        values = exact_values(present)
        is_large = any(isinstance(x, Integral) and abs(int(x)) > LARGEST_EXACT for x in values)
        is_whole = all(x % 1 == 0 for x in values)
        origin = origins.setdefault(place, int(values[0]) if is_large and is_whole else None)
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
