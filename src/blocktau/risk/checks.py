"""Checks returns and weights at the door."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from blocktau._types import Floats
from blocktau.inputs import Table, is_pandas, per_column


def return_values(table: Table) -> Floats:
    """The returns as floats, a row a day, with NaN at gaps."""
    table.read(slice(None))  # names any column that is not numeric
    if table.is_frame:
        for place, dtype in enumerate(table.data.dtypes):
            if dtype.kind in "mM":
                raise ValueError(f"returns has dates in {table.describe([place])}. Index by them.")
        values = table.data.to_numpy(np.float64, na_value=np.nan)
    else:
        values = np.ma.filled(table.data.astype(np.float64), np.nan)
    if (infinite := np.isinf(values).any(axis=0)).any():
        where = table.describe(np.flatnonzero(infinite))
        raise ValueError(f"returns is infinite in {where}. Is there a price of zero?")
    return values


def check_variation(values: Floats, table: Table) -> None:
    flat = ~(np.fmax.reduce(values) > np.fmin.reduce(values))
    if flat.any():
        where = table.describe(np.flatnonzero(flat))
        raise ValueError(f"returns is constant or empty in {where}, so it has no risk to estimate.")
    if len(values) >= 20 and np.nanmin(values) > 0:
        raise ValueError("Every return is positive, so these look like prices. Pass log returns.")


def amounts_held(weights: Any, table: Table) -> Floats:
    """One amount for each column: 1/p by default."""
    if weights is None:
        return np.full(table.p, 1 / table.p)
    listed = per_column(weights, table, "weights")
    by_name = isinstance(weights, Mapping) or is_pandas(weights, "Series")
    if by_name and len(weights) > table.p:
        names = set(table.names)
        if unknown := [name for name, held in weights.items() if name not in names and held != 0]:
            raise ValueError(f"weights holds {unknown[0]!r}, which has no column of returns.")
    try:
        amounts = np.array(listed, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise ValueError(f"weights must be numbers: {error}.") from None
    if not np.isfinite(amounts).all():
        where = table.describe(np.flatnonzero(~np.isfinite(amounts)))
        raise ValueError(f"weights is missing or infinite for {where}.")
    return amounts
