"""Validates returns, weights and levels, and aligns labelled arguments by name."""

from collections.abc import Mapping
from numbers import Integral, Real
from typing import Any

import numpy as np
import pandas as pd

from blocktau._inputs import Columns, Table, as_pandas, per_column, series_as_mapping
from blocktau._types import Flags, Floats

# Interest gives a steady daily return, but never one this large.
MOST_STEADY_RETURN = 0.005
# A series is steady if its median absolute change is below this share of its level.
STEADY = 0.2
MOST_USUAL_RETURN = 0.25
LONGEST_HORIZON = 250


def check_alpha(alpha: float) -> None:
    if not (isinstance(alpha, Real) and 0 < alpha < 0.5):
        raise ValueError(
            f"alpha must be the chance of a larger loss, between 0 and 0.5, not {alpha!r}. "
            "For a 95% VaR, pass 0.05."
        )


def check_horizon(horizon: int, name: str = "horizon") -> None:
    if not (isinstance(horizon, Integral) and 1 <= horizon <= LONGEST_HORIZON):
        raise ValueError(
            f"{name} must be a whole number of days from 1 to {LONGEST_HORIZON}, not {horizon!r}."
        )


def return_values(table: Table) -> Floats:
    values = table.floats("returns")
    if (infinite := np.isinf(values).any(axis=0)).any():
        where = table.describe(np.flatnonzero(infinite))
        raise ValueError(f"returns is infinite in {where}. Is there a price of zero?")
    if (priced := look_like_prices(values)).any():
        where = table.describe(np.flatnonzero(priced))
        raise ValueError(
            f"The returns of {where} look like prices. Pass log returns: see `log_returns`."
        )
    return values


def look_like_prices(values: Floats) -> Flags:
    """Flag the columns that look like prices and not returns.

    Very low prices resemble interest, so they are flagged only if every non-constant column looks
    that way.
    """
    priced, one_way = np.zeros((2, values.shape[1]), bool)
    for place in np.flatnonzero((values > 0).sum(axis=0) > 2 * (values < 0).sum(axis=0)):
        column = values[~np.isnan(values[:, place]), place]
        level = np.median(column[column > 0])
        steps = np.abs(np.diff(column[column != 0]))
        steady = len(steps) >= 4 and np.median(steps) < STEADY * level
        never_down = column.min() >= 0
        one_way[place] = never_down and (steady or (len(column) >= 20 and column.min() > 0))
        priced[place] = level > (MOST_STEADY_RETURN if steady else np.inf) or (
            never_down and np.median(column) > MOST_USUAL_RETURN
        )
    moving = moves(values)
    return priced | (moving & one_way[moving].all())


def moves(values: Floats) -> Flags:
    """Flag the columns that are not constant. Cash is constant."""
    return np.fmax.reduce(values) > np.fmin.reduce(values)


def names_of(table: Columns) -> pd.Index:
    return table.labels if table.is_frame else pd.RangeIndex(table.p)


def has_labels(axis: pd.Index, names: Any) -> bool:
    """Whether an axis has real labels.

    The default index 0, 1, 2, ... counts only if the columns have those names too.
    """
    return not axis.equals(pd.RangeIndex(len(axis))) or set(axis) == set(names)


def places_in(axis: pd.Index, table: Columns, what: str) -> Any:
    """Return the position of each of the table's columns on a labelled axis."""
    names = names_of(table)
    if axis.equals(names) or not has_labels(axis, names):
        return slice(None)
    if not table.is_frame and not set(axis) <= set(names):
        return slice(None)  # there are no names to go by
    for labels in (axis, names):
        if not labels.is_unique:
            raise ValueError(
                f"{what} cannot be matched by name: {labels[labels.duplicated()][0]!r} is repeated."
            )
    if ((places := axis.get_indexer(names)) < 0).any():
        raise ValueError(f"{what} has no entry for {table.describe(np.flatnonzero(places < 0))}.")
    return places


def aligned_matrix(matrix: Any, table: Columns, what: str) -> Floats:
    matrix = as_pandas(matrix, what)
    if isinstance(matrix, pd.DataFrame):
        rows = matrix.index if has_labels(matrix.index, table.names) else matrix.columns
        matrix = matrix.iloc[places_in(rows, table, what), places_in(matrix.columns, table, what)]
    values = np.asarray(matrix, dtype=np.float64)
    if values.shape != (table.p, table.p):
        raise ValueError(f"{what} has shape {values.shape}, but there are {table.p} assets.")
    return values


def amounts_held(weights: Any, table: Columns, what: str = "weights") -> Floats:
    """Return the amount held in each column.

    The default is 1/p each, and an asset that named weights omit gets zero.
    """
    if weights is None:
        return np.full(table.p, 1 / table.p)
    if isinstance(weights, pd.DataFrame) and 1 in weights.shape:
        weights = weights.iloc[:, 0] if weights.shape[1] == 1 else weights.iloc[0]
    if isinstance(weights, pd.Series):
        index, names = weights.index, names_of(table)
        by_name = has_labels(index, names) and (table.is_frame or set(index) <= set(names))
        if by_name and not index.equals(names):
            if not index.is_unique:
                raise ValueError(f"{what} has two entries for {index[index.duplicated()][0]!r}.")
            weights = weights.to_dict()
        else:
            weights = weights.tolist()
    if isinstance(weights, Mapping):
        weights = with_unheld(weights, table, what)
    listed = per_column(weights, table, what)
    try:
        amounts = np.array(listed, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise ValueError(f"{what} must be numbers: {error}.") from None
    if not np.isfinite(amounts).all():
        where = table.describe(np.flatnonzero(~np.isfinite(amounts)))
        raise ValueError(f"{what} is missing or infinite for {where}.")
    return amounts


def with_unheld(weights: Mapping[Any, Any], table: Columns, what: str) -> dict[Any, Any]:
    names = names_of(table)
    if unknown := [name for name, held in weights.items() if name not in names and held != 0]:
        raise ValueError(
            f"{what} holds {unknown[0]!r}, which is not among the columns, so it has no prices."
        )
    if twice := [name for name in names[names.duplicated()] if weights.get(name, 0) != 0]:
        raise ValueError(f"{what} holds {twice[0]!r}, which names two columns.")
    if not weights:
        raise ValueError(f"{what} is empty.")
    return dict.fromkeys(names, 0.0) | dict(weights)


def groups_among(groups: Any, table: Columns, kept: Flags) -> Any:
    """Return the groups of the `kept` columns, with None for a column that a mapping omits."""
    if groups is None or isinstance(groups, str):
        return groups
    if isinstance(groups, pd.Series) and table.is_frame and has_labels(groups.index, table.names):
        groups = series_as_mapping(groups, "groups")
    if isinstance(groups, Mapping):
        groups = dict.fromkeys(table.names) | dict(groups)
    listed = per_column(groups, table, "groups")
    return [listed[place] for place in np.flatnonzero(kept)]
