"""Turns columns of any ordered type into floats with the same order, ties and gaps."""

from collections.abc import Hashable
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from blocktau._inputs.containers import LARGEST_EXACT, as_pandas
from blocktau._types import Flags, Floats

ORDERED_OBJECTS = {
    *("integer", "floating", "mixed-integer-float", "integer-na", "decimal", "boolean", "empty"),
    *("date", "datetime", "timedelta"),
}


def as_floats_if_exact(values: NDArray[Any]) -> Floats | None:
    """The same numbers as float64, or None if that could merge two of them."""
    kind, size = values.dtype.kind, values.dtype.itemsize
    if kind not in "biuf" or size > 8:
        return None
    if kind in "iu" and size == 8 and max(-int(values.min()), int(values.max())) > LARGEST_EXACT:
        return None
    floats = values.astype(np.float64, copy=False)
    return floats if floats.flags.aligned else floats.copy()


def ordered_values(column: Any, name: Hashable) -> tuple[Flags, NDArray[Any]]:
    """The gaps of an array or Series, and its other values. Raises if those have no order."""
    import pandas as pd

    column = as_pandas(column, str(name))
    gaps = np.asarray(pd.isna(column))
    if isinstance(column.dtype, pd.CategoricalDtype):
        if not column.dtype.ordered:
            raise ValueError(
                f"Column {name!r} is an unordered categorical, so its values have no rank. "
                "Give it an order with .cat.reorder_categories([...], ordered=True)."
            )
        return gaps, column.cat.codes.to_numpy()[~gaps]
    present = np.asarray(column[~gaps])
    if present.dtype.kind == "c":
        raise ValueError(f"Column {name!r} holds complex numbers, which have no order.")
    if present.dtype.kind not in "biufmM":
        check_objects(present, name)
    return gaps, present


def encode_column(column: Any, name: Hashable) -> Floats:
    gaps, present = ordered_values(column, name)
    encoded = np.full(len(gaps), np.nan)
    if len(present):
        floats = as_floats_if_exact(present)
        encoded[~gaps] = np.unique(present, return_inverse=True)[1] if floats is None else floats
    return encoded


def check_objects(values: NDArray[Any], name: Hashable) -> None:
    from pandas.api.types import infer_dtype

    if infer_dtype(values) in ORDERED_OBJECTS:
        return
    for value in values.tolist():
        if not isinstance(value, Real | Decimal | np.bool_):
            kind = "text" if isinstance(value, str | bytes) else "a value with no order"
            raise ValueError(
                f"Column {name!r} is not numeric: it holds {kind} ({value!r}). Drop it, convert it "
                "to numbers, or make it an ordered categorical."
            )
