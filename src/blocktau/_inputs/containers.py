"""Turns the containers of every library into two kinds: pandas objects and plain arrays.

Whatever has an order of categories, column names or row labels becomes a pandas object, which can
hold all three. Every table, column and argument by row passes through `as_pandas` first.
"""

import sys
from typing import Any

import numpy as np

# A float holds every integer up to this one.
LARGEST_EXACT = 2**53


def is_pandas(value: object, kind: str) -> bool:
    """isinstance for a pandas class, without the third of a second that importing it takes."""
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(value, getattr(pandas, kind))


def is_labelled(values: Any) -> bool:
    return is_pandas(values, "Series") or is_pandas(values, "DataFrame")


def as_pandas(X: Any, name: str) -> Any:
    """Return a table as a DataFrame and a column as a Series. Arrays and lists stay as they are."""
    if isinstance(X, np.ndarray) or is_pandas(X, "DataFrame"):
        return X
    if is_pandas(X, "Series"):
        return with_pandas_categories(X)
    if hasattr(X, "tocoo") and X.ndim == 1:  # one column of a sparse array
        return X.toarray()
    if type(X).__name__ == "LazyFrame":
        raise ValueError(f"{name} is a LazyFrame. Call .collect() on it first.")
    if (pandas := sys.modules.get("pandas")) and isinstance(
        X, pandas.Index | pandas.api.extensions.ExtensionArray
    ):
        return with_pandas_categories(pandas.Series(X))
    if (xarray := sys.modules.get("xarray")) and isinstance(X, xarray.DataArray | xarray.Dataset):
        return from_xarray(X, name)
    if hasattr(X, "__arrow_c_stream__") or hasattr(X, "__arrow_c_array__"):
        return from_arrow(X)
    return X


def row_labels(given: Any, converted: Any) -> Any:
    """Return the index of `converted`, or None if the rows of `given` had no labels.

    pandas numbers the rows of a container that has none, and those numbers must match nothing.
    """
    if not is_labelled(converted):
        return None
    index = converted.index
    if is_labelled(given) or (hasattr(given, "indexes") and index.name in given.indexes):
        return index
    was_numbered = is_pandas(index, "RangeIndex") and (index.start, index.step) == (0, 1)
    return None if was_numbered else index


def from_arrow(X: Any) -> Any:
    import pyarrow as pa

    # As objects, large integers stay exact beside a null.
    if hasattr(X, "columns"):
        return pa.table(X).to_pandas(integer_object_nulls=True, date_as_object=False)
    column = X.to_arrow() if hasattr(X, "to_arrow") else X
    return column.to_pandas(integer_object_nulls=True).rename(getattr(X, "name", None) or None)


def from_xarray(X: Any, name: str) -> Any:
    """The coordinates become the labels. An array without any stays an array."""
    is_dataset = hasattr(X, "data_vars")
    if len(X.dims) > (1 if is_dataset else 2):
        raise ValueError(
            f"{name} has the dimensions {tuple(X.dims)}, which are too many for a table. Select "
            "from one of them with .sel(), or join two with .stack()."
        )
    if not (is_dataset or X.indexes):
        return X.to_numpy()
    converted = X.reset_coords(drop=True).to_pandas()
    # A single row or column is named by the label at which it was selected, as in pandas.
    selected = [
        coordinate.to_numpy()[()] for coordinate in X.coords.values() if not coordinate.dims
    ]
    return (
        converted.rename(selected[0]) if converted.ndim == 1 and len(selected) == 1 else converted
    )


def with_pandas_categories(column: Any) -> Any:
    """Turn an Arrow dictionary into a categorical, whose order NumPy would otherwise lose."""
    if not hasattr(getattr(column.dtype, "pyarrow_dtype", None), "ordered"):
        return column
    import pyarrow as pa

    return pa.array(column).to_pandas().set_axis(column.index).rename(column.name)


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
