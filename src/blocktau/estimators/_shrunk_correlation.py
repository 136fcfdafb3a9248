"""The correlation matrix of a sample, from its taus."""

from typing import Any

import numpy as np

from blocktau._inputs import Groups, Table
from blocktau._limits import require_memory
from blocktau._types import DataFrame, Floats, Returns
from blocktau.correlation import shrunk_from_tau
from blocktau.estimators._auto_groups import given_or_found
from blocktau.estimators._kendall_matrix import kendall_matrix

# The most memory at once, in matrices of doubles.
SQUARES = 24


@Returns[DataFrame, Floats]()
def shrunk_correlation(X: Any, groups: Groups | None = None, *, n_jobs: int | None = None) -> Any:
    """Estimate a positive definite correlation matrix from Kendall's taus.

    In an elliptical distribution the correlation is sin(pi tau / 2). That matrix is shrunk towards
    its common factors and, with groups, towards blocks that are scaled by a loading for each
    column. The data decide how far. A correlation that differs from this target by much more than
    noise is kept, so groups that fit badly do little harm. There may be more columns than rows.

    Args:
        X: The data, with a row for each observation and a column for each variable. It may be an
            array, a sparse matrix, or a pandas, polars or Arrow table. NaN marks a missing value.
        groups: The group of each column: a sequence of labels, a mapping from column name to label,
            or "auto" to call `find_groups`. Without groups, the target is the factors alone.
        n_jobs: The number of threads for the taus. By default, all the cores that the process may
            use.

    Returns:
        The p x p matrix. It is an array for an array, and a labelled DataFrame for a labelled
        table. Two columns that share no rows get the correlation that the target gives them.

    Raises:
        ValueError: If a column has no order, if the groups do not match the columns, or if the
            columns fall into sets that share no rows.
        MemoryError: If the result would not fit in memory. This is checked before any work.

    Warns:
        UndefinedTauWarning: If a column is constant or nearly empty, so that its entries are NaN.

    Examples:
        >>> import blocktau as bt
        >>> X = bt.models.Gaussian([[1, 0.5, 0.2], [0.5, 1, 0.2], [0.2, 0.2, 1]]).sample(500, rng=1)
        >>> bt.shrunk_correlation(X, groups=["a", "a", "b"]).round(2)
        array([[1.  , 0.64, 0.3 ],
               [0.64, 1.  , 0.32],
               [0.3 , 0.32, 1.  ]])
    """
    table = Table(X)
    require_memory(SQUARES * table.p**2, f"The correlations of {table.p:,} columns", "Use fewer.")
    groups = given_or_found(groups, table, n_jobs, warn=False)
    tau = kendall_matrix(table.data, n_jobs=n_jobs)
    return shrunk_from_tau(tau, shared_rows(table), groups)


def shared_rows(table: Table) -> Floats | int:
    """Return the number of rows that each two columns share, or one number if it is the same."""
    present = ~np.isnan(table.read(slice(None)))
    if present.all():
        return table.n
    ones = present.astype(np.float64)
    return ones @ ones.T
