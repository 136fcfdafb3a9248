"""The conditioning variable, its grid of points, and its bandwidth."""

from typing import Any

import numpy as np

from blocktau._engine.table import Table, is_pandas
from blocktau._types import Floats


def numbers(values: Any, name: str) -> Floats:
    labelled = is_pandas(values, "Series") or is_pandas(values, "DataFrame")
    plain = np.asarray(values)
    if plain.dtype.kind in "mM":
        raise ValueError(f"{name} holds dates or times. Convert them to numbers, such as days.")
    try:
        if labelled:
            return values.to_numpy(np.float64, na_value=np.nan)
        return (
            np.ma.filled(values.astype(float), np.nan) if hasattr(values, "mask") else plain + 0.0
        )
    except (TypeError, ValueError) as error:
        raise ValueError(f"{name} must hold numbers: {error}.") from None


def in_order_of_rows(values: Any, table: Table, name: str) -> Any:
    labelled = is_pandas(values, "Series") or is_pandas(values, "DataFrame")
    if not labelled or table.rows is None or values.index.equals(table.rows):
        return values
    if not (values.index.is_unique and table.rows.isin(values.index).all()):
        raise ValueError(
            f"{name} and X have different indexes. To match by position, pass {name}.values."
        )
    return values.loc[table.rows]


def covariate(z: Any, table: Table) -> Floats:
    """Return z with the shape (n, d). If z and X both have an index, it matches their rows."""
    if np.ndim(z) not in (1, 2) or len(z) != table.n:
        raise ValueError(f"z needs a row for each of the {table.n} rows of X, not {np.shape(z)}.")
    z = in_order_of_rows(z, table, "z")
    values = numbers(z, "z").astype(np.float64).reshape(table.n, -1)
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
