"""The conditioning variable, its grid of points, and its bandwidth."""

from typing import Any

import numpy as np

from blocktau._inputs.containers import as_pandas, is_labelled, is_pandas, row_labels
from blocktau._inputs.table import Table
from blocktau._types import Floats


def numbers(values: Any, name: str) -> Floats:
    plain = np.asarray(values)
    if plain.dtype.kind in "mM":
        raise ValueError(f"{name} holds dates or times. Convert them to numbers, such as days.")
    try:
        if is_labelled(values):
            return values.to_numpy(np.float64, na_value=np.nan)
        return (
            np.ma.filled(values.astype(float), np.nan) if hasattr(values, "mask") else plain + 0.0
        )
    except (TypeError, ValueError) as error:
        raise ValueError(f"{name} must hold numbers: {error}.") from None


def in_order_of_rows(given: Any, table: Table, name: str) -> Any:
    """Match an argument to the table's rows: by label if both have labels, else by position."""
    values = as_pandas(given, name)
    labels = row_labels(given, values)
    if labels is None or table.rows is None or labels.equals(table.rows):
        return values
    if not (labels.is_unique and table.rows.isin(labels).all()):
        raise ValueError(
            f"{name} and X have different indexes. To match by position, pass {name}.values."
        )
    return values.loc[table.rows]


def matched_to_rows(z: Any, table: Table) -> Any:
    z = in_order_of_rows(z, table, "z")
    if np.ndim(z) not in (1, 2) or len(z) != table.n:
        raise ValueError(f"z needs a row for each of the {table.n} rows of X, not {np.shape(z)}.")
    return z


def categories_of(z: Any, table: Table) -> tuple[Floats, list[Any]] | None:
    """If z is one categorical, text or boolean column, return its (n, 1) codes and its labels.

    The labels are sorted, or in a categorical's own order. A missing label has the code NaN.
    """
    import pandas as pd

    z = matched_to_rows(z, table)
    if np.ndim(z) == 2:
        if np.shape(z)[1] != 1:
            return None
        z = z.iloc[:, 0] if is_pandas(z, "DataFrame") else np.asarray(z)[:, 0]
    column = pd.Series(as_pandas(z, "z"))
    if pd.api.types.infer_dtype(column) not in ("categorical", "string", "boolean"):
        return None
    codes, labels = pd.factorize(column, sort=True)
    return np.where(codes < 0, np.nan, codes)[:, None], labels.tolist()


def checked_covariate(z: Any, table: Table) -> Floats:
    """Return z with the shape (n, d). If z and X both have an index, it matches their rows."""
    values = numbers(matched_to_rows(z, table), "z").astype(np.float64).reshape(table.n, -1)
    if np.isinf(values).any():
        raise ValueError(f"z is infinite in row {np.isinf(values).any(axis=1).argmax()}.")
    return values


def grid_points(at: Any, dimensions: int) -> Floats:
    """Return the points with the shape (points, d)."""
    points = numbers(at, "at").astype(np.float64)
    if points.ndim < 2:
        points = points.reshape(-1, 1) if dimensions == 1 else points.reshape(1, -1)
    if points.ndim != 2 or points.shape[1] != dimensions or len(points) == 0:
        raise ValueError(
            f"at must list points with the {dimensions} dimension(s) of z, but its shape is "
            f"{np.shape(at)}."
        )
    if not np.isfinite(points).all():
        raise ValueError("at must hold finite numbers.")
    return points


def bandwidths(bandwidth: Any, dimensions: int) -> Floats:
    """Return one bandwidth for each dimension of z."""
    values = np.ravel(bandwidth)
    usable = values.dtype.kind in "iuf" and len(values) in (1, dimensions)
    if not (usable and (values > 0).all()):
        raise ValueError(
            f"bandwidth must be 'cv', a number above 0, or one for each of the {dimensions} "
            f"dimension(s) of z, not {bandwidth!r}."
        )
    return np.broadcast_to(values, dimensions).astype(np.float64)
