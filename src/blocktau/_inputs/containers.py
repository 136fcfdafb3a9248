"""Turns the containers of any library into two kinds: pandas objects, and arrays."""

import sys
from typing import Any

import numpy as np

from blocktau._inputs.ordinals import LARGEST_EXACT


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
