"""Matches the rows of two arguments: by their labels if both have any, and else by position."""

from typing import Any

import numpy as np

from blocktau._inputs.containers import as_pandas, is_labelled, is_pandas, row_labels
from blocktau._inputs.covariate import in_order_of_rows, numbers
from blocktau._inputs.table import Table
from blocktau._types import Floats


def as_columns(values: Any, name: str) -> tuple[Table, bool]:
    """A table, and whether it was given as a single series."""
    converted = as_pandas(values, name)
    if is_pandas(converted, "Series"):
        table = Table(converted.to_frame(), name)
        table.rows = row_labels(values, converted)
        return table, True
    if not is_labelled(converted) and np.ndim(converted) == 1:
        is_array = isinstance(converted, np.ndarray)
        column = converted[:, None] if is_array else [[x] for x in converted]
        return Table(column, name), True
    return Table(values, name), False


def on_shared_rows(first: Table, second: Table) -> tuple[Table, Table]:
    if first.rows is None or second.rows is None:
        if first.n != second.n:
            raise ValueError(f"X has {first.n:,} rows and Y has {second.n:,}. They must be equal.")
        return first, second
    if first.rows.equals(second.rows):
        return first, second
    advice = "To match by position, pass Y.to_numpy()."
    if not (first.rows.is_unique and second.rows.is_unique):
        raise ValueError(f"X and Y have different indexes, with repeated labels. {advice}")
    places = second.rows.get_indexer(first.rows)
    if (shared := places >= 0).sum() < 2:
        raise ValueError(f"X and Y have under 2 labels of their indexes in common. {advice}")
    return Table(first.data[shared]), Table(second.data.iloc[places[shared]], "Y")


def row_weights(weights: Any, table: Table) -> Floats:
    """One weight for each row, none negative and at least two above zero."""
    weights = in_order_of_rows(weights, table, "weights")
    if np.shape(weights) != (table.n,):
        raise ValueError(
            f"weights needs one value for each of the {table.n:,} rows of X, but its shape is "
            f"{np.shape(weights)}."
        )
    values = numbers(weights, "weights").astype(np.float64)
    faults = {"NaN": np.isnan(values), "infinite": np.isinf(values), "negative": values < 0}
    for fault, rows in faults.items():
        if rows.any():
            raise ValueError(f"weights is {fault} in row {rows.argmax()}.")
    if (positive := np.count_nonzero(values)) < 2:
        found = "all are zero" if positive == 0 else "all but one are zero"
        raise ValueError(f"weights must be above zero in at least 2 rows, and {found}.")
    return values
