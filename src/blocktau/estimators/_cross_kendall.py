"""The taus between the columns of two tables, without those within either."""

from typing import TYPE_CHECKING, Any, TypedDict, Unpack, overload

import numpy as np

from blocktau._engine import (
    Passes,
    Request,
    Sides,
    in_order_of_rows,
    is_pandas,
    joined,
    require_memory,
    span,
)
from blocktau._types import Array, Floats, Frame

if TYPE_CHECKING:
    import pandas as pd


class CrossOptions(TypedDict, total=False):
    weights: Any
    variant: str
    nan_policy: str
    min_periods: int
    n_jobs: int | None


@overload
def cross_kendall(X: Frame, Y: "pd.Series", **options: Unpack[CrossOptions]) -> "pd.Series": ...  # type: ignore[overload-overlap]
@overload
def cross_kendall(X: "pd.Series", Y: Frame, **options: Unpack[CrossOptions]) -> "pd.Series": ...  # type: ignore[overload-overlap]
@overload
def cross_kendall(X: Frame, Y: Frame, **options: Unpack[CrossOptions]) -> "pd.DataFrame": ...
@overload
def cross_kendall(X: Array, Y: Array, **options: Unpack[CrossOptions]) -> Floats: ...
@overload
def cross_kendall(
    X: Any, Y: Any, **options: Unpack[CrossOptions]
) -> "Floats | pd.DataFrame | pd.Series | float": ...
def cross_kendall(
    X: Any,
    Y: Any,
    *,
    weights: Any = None,
    variant: str = "b",
    nan_policy: str = "omit",
    min_periods: int = 2,
    n_jobs: int | None = None,
) -> "Floats | pd.DataFrame | pd.Series | float":
    """The p x q taus between each column of X and each of Y.

    Either may be a single series, which gives one tau for each column of the other. Two pandas
    objects are matched by their indexes, on the labels that both have. The other arguments are
    those of `kendall_matrix`.

    >>> cross_kendall([[1, 3], [2, 2], [3, 1]], [10, 20, 30])
    array([ 1., -1.])
    """
    sides = Sides.of(X, Y)
    p, q = sides.first.p, sides.second.p
    require_memory(p * q, f"A result of {p:,} x {q:,} taus", "Check that a row is an observation.")
    if is_pandas(weights, "Series"):
        indexed = sides.second if sides.first.rows is None else sides.first
        weights = in_order_of_rows(weights, indexed, "weights")
    first, second = (
        Request(table, variant, nan_policy, min_periods, n_jobs, weights) for table in sides[:2]
    )
    ranks, nan_propagated = joined(first.rank(), second.rank())
    ((_, _, source),) = Passes(ranks, first.settings, first.weighting)

    matrix, panels = np.empty((p, q)), sides.panels()
    for panel, taus in zip(panels, source.panels(panels), strict=True):
        matrix[span(panel.rows), span(panel.columns, p)] = taus[0]
    matrix[nan_propagated[:p]] = matrix[:, nan_propagated[p:]] = np.nan
    return sides.label(matrix)
