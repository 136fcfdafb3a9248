"""The caller's data, read a few columns at a time and never copied whole."""

import sys
from threading import Lock
from typing import Any

import numpy as np

from blocktau._inputs.columns import Columns
from blocktau._inputs.ordinals import LARGEST_EXACT, as_floats_if_exact, encode_column
from blocktau._types import Floats


def is_pandas(value: object, kind: str) -> bool:
    """isinstance for a pandas class, without the third of a second that importing it takes."""
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(value, getattr(pandas, kind))


def as_pandas(X: Any, name: str) -> Any:
    """A polars or Arrow table as a DataFrame, and one of their columns as a Series."""
    if type(X).__name__ == "LazyFrame":
        raise ValueError(f"{name} is a LazyFrame. Call .collect() on it first.")
    is_arrow = hasattr(X, "__arrow_c_stream__") or hasattr(X, "__arrow_c_array__")
    if not is_arrow or is_pandas(X, "DataFrame") or is_pandas(X, "Series"):
        return X
    import pyarrow as pa

    # As objects, large integers stay exact beside a null.
    if hasattr(X, "columns"):
        return pa.table(X).to_pandas(integer_object_nulls=True, date_as_object=False)
    column = X.to_arrow() if hasattr(X, "to_arrow") else X
    return column.to_pandas(integer_object_nulls=True).rename(getattr(X, "name", None) or None)


def as_array(X: Any, name: str) -> Any:
    if hasattr(X, "tocsc") and X.ndim == 2:  # sparse: a few columns at a time are filled in
        return X.tocsc()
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


class Table(Columns):
    """An array, sparse matrix or data frame, with a row for each observation.

    `rows` is its index, if the caller's own data had one.
    """

    def __init__(self, X: Any, name: str = "X") -> None:
        self.rows: Any = X.index if is_pandas(X, "DataFrame") else None
        X = as_pandas(X, name)
        labels = X.columns if is_pandas(X, "DataFrame") else None
        self.data = as_array(X, name) if labels is None else X
        shape = self.data.shape
        if len(shape) != 2:
            raise ValueError(
                f"{name} must have two dimensions, with a row for each observation and a column "
                f"for each variable, but its shape is {shape}."
            )
        self.n: int = shape[0]
        super().__init__(shape[1], labels)
        if self.n < 2:
            raise ValueError(f"{name} needs at least 2 rows (observations), but has {self.n}.")
        if self.p < 1:
            raise ValueError(f"{name} has no columns.")
        self._pandas_lock = Lock()  # pandas does not promise that reading is thread-safe

    def read(self, columns: slice) -> Floats:
        """Return some columns as the rows of a float array, keeping their order, ties and NaN."""
        if self.is_frame:
            with self._pandas_lock:
                return self._read_frame(self.data.iloc[:, columns])
        part = self.data[:, columns]
        plain = part.toarray() if hasattr(part, "toarray") else np.asarray(part)
        floats = as_floats_if_exact(plain)
        if floats is None:
            named = zip(plain.T, self.names[columns], strict=True)
            floats = np.column_stack([encode_column(*column) for column in named])
        return (np.where(part.mask, np.nan, floats) if hasattr(part, "mask") else floats).T

    def floats(self, name: str) -> Floats:
        """Return the values themselves as an (n, p) array, with NaN where one is missing."""
        self.read(slice(None))  # names any column that is not numeric
        if not self.is_frame:
            dense = self.data.toarray() if hasattr(self.data, "toarray") else self.data
            return np.ma.filled(dense.astype(np.float64), np.nan)
        for place, dtype in enumerate(self.data.dtypes):
            if dtype.kind in "mM":
                raise ValueError(f"{name} has dates in {self.describe([place])}. Index by them.")
        return self.data.to_numpy(np.float64, na_value=np.nan)

    @staticmethod
    def _read_frame(part: Any) -> Floats:
        types = set(part.dtypes)
        if len(types) == 1 and isinstance(types.pop(), np.dtype):
            floats = as_floats_if_exact(part.to_numpy())
            if floats is not None:
                return floats.T
        return np.stack([encode_column(column, name) for name, column in part.items()])
