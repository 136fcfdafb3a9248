"""The taus between the columns of two tables, without those within either."""

from typing import TYPE_CHECKING, Any, TypedDict, Unpack, overload

import numpy as np

from blocktau._compute import Passes
from blocktau._inputs import (
    Request,
    Sides,
    in_order_of_rows,
    is_pandas,
    joined,
    span,
)
from blocktau._limits import require_memory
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
    """Compute Kendall's tau between each column of one table and each column of another.

    No tau within either table is computed.

    Args:
        X: The data, with a row for each observation and a column for each variable. It may be an
            array, a sparse matrix, or a pandas, polars or Arrow table. NaN marks a missing value.
            It may also be a single series.
        Y: A second table or a single series, on the same rows. Two pandas objects are matched on
            the index labels that both have.
        weights: A weight of at least zero for each row. A pair of rows counts by the product of
            their weights. A Series is matched by its index.
        variant: "b" for tau-b, which corrects for ties as SciPy, pandas and R do. "a" for tau-a,
            which the paper uses.
        nan_policy: "omit" computes each tau on the rows where both columns have a value.
            "propagate" gives NaN for every estimate that uses a column with a missing value.
            "raise" refuses missing values.
        min_periods: The least number of rows that two columns must share. With fewer, their tau is
            NaN.
        n_jobs: The number of threads. By default, all the cores that the process may use. The
            result does not depend on it.

    Returns:
        A p x q matrix, for p columns of `X` and q of `Y`, labelled if either table is. If one of
        them is a single series the result is a vector, and if both are it is a number.

    Raises:
        ValueError: If a column has no order, or an argument is invalid or does not match the
            columns.
        MemoryError: If the result would not fit in memory. This is checked before any work.

    Warns:
        UndefinedTauWarning: If a column is constant or nearly empty, so that its taus are NaN.

    Examples:
        >>> import blocktau as bt
        >>> bt.cross_kendall([[1, 3], [2, 2], [3, 1]], [10, 20, 30])
        array([ 1., -1.])
    """
    sides = Sides.of(X, Y)
    p, q = sides.first.p, sides.second.p
    require_memory(p * q, f"A result of {p:,} x {q:,} taus", "Check that a row is an observation.")
    if weights is not None:
        indexed = sides.second if sides.first.rows is None else sides.first
        weights = in_order_of_rows(weights, indexed, "weights")
        weights = weights.to_numpy(na_value=np.nan) if is_pandas(weights, "Series") else weights
    first, second = (
        Request(table, variant, nan_policy, min_periods, n_jobs, weights) for table in sides[:2]
    )
    ranks, nan_propagated = joined(first.rank(keep_sparse=True), second.rank(keep_sparse=True))
    ((_, _, source),) = Passes(ranks, first.settings, first.weighting)

    matrix, panels = np.empty((p, q)), sides.panels()
    for panel, taus in zip(panels, source.panels(panels), strict=True):
        matrix[span(panel.rows), span(panel.columns, p)] = taus[0]
    matrix[nan_propagated[:p]] = matrix[:, nan_propagated[p:]] = np.nan
    return sides.label(matrix)
