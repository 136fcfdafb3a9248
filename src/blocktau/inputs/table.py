"""The caller's data, read a few columns at a time and never copied whole."""

import sys
from collections.abc import Hashable, Sequence
from threading import Lock
from typing import Any

import numpy as np

from blocktau._types import Floats
from blocktau.inputs.columns import LARGEST_EXACT, as_floats_if_exact, encode_column

MAX_NAMES_SHOWN = 8


def is_pandas(value: object, kind: str) -> bool:
    """isinstance for a pandas class, without the third of a second that importing it takes."""
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(value, getattr(pandas, kind))


def as_array(X: Any, name: str) -> Any:
    if isinstance(X, np.ndarray):
        return X if hasattr(X, "mask") else np.asarray(X)
    try:
        array = np.asarray(X)
    except ValueError as error:
        raise ValueError(f"{name} must be a table with rows of equal length: {error}") from None
    # In nested lists, one float would round large integers, and one string makes all text.
    kind = array.dtype.kind
    if kind == "U" or (kind == "f" and (np.abs(array) >= LARGEST_EXACT).any()):
        return np.array(X, dtype=object)
    return array


class Table:
    """An array or DataFrame with a row an observation."""

    def __init__(self, X: Any, name: str = "X") -> None:
        self.is_frame = is_pandas(X, "DataFrame")
        self.data = X if self.is_frame else as_array(X, name)
        shape = self.data.shape
        if len(shape) != 2:
            raise ValueError(
                f"{name} must have two dimensions, a row an observation and a column a variable, "
                f"but its shape is {shape}."
            )
        self.n: int = shape[0]
        self.p: int = shape[1]
        if self.n < 2:
            raise ValueError(f"{name} needs at least 2 rows (observations), but has {self.n}.")
        if self.p < 1:
            raise ValueError(f"{name} has no columns.")
        self.names: Sequence[Hashable] = X.columns if self.is_frame else range(self.p)
        self._pandas_lock = Lock()  # pandas does not promise that reading is thread-safe

    def read(self, columns: slice) -> Floats:
        """A slice of the columns, one to a row, as floats in the same order, with NaN at gaps."""
        if self.is_frame:
            with self._pandas_lock:
                return self._read_frame(self.data.iloc[:, columns])
        part = self.data[:, columns]
        plain = np.asarray(part)
        floats = as_floats_if_exact(plain)
        if floats is None:
            named = zip(plain.T, self.names[columns], strict=True)
            floats = np.column_stack([encode_column(*column) for column in named])
        return (np.where(part.mask, np.nan, floats) if hasattr(part, "mask") else floats).T

    @staticmethod
    def _read_frame(part: Any) -> Floats:
        types = set(part.dtypes)
        if len(types) == 1 and isinstance(types.pop(), np.dtype):
            floats = as_floats_if_exact(part.to_numpy())
            if floats is not None:
                return floats.T
        return np.stack([encode_column(column, name) for name, column in part.items()])

    def describe(self, columns: Any) -> str:
        """The names of some columns, for a message."""
        names = [self.names[column] for column in columns[:MAX_NAMES_SHOWN]]
        shown = ", ".join(repr(n.item() if isinstance(n, np.generic) else n) for n in names)
        more = f" and {len(columns) - len(names)} more" if len(columns) > len(names) else ""
        return f"{'column' if len(columns) == 1 else 'columns'} {shown}{more}"
