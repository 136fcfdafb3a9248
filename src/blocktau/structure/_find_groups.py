"""Learns the groups from the data.

As in Perreault, Duchesne and Neslehova (arXiv 1706.05940), a hierarchy offers partitions and
sampling noise decides among them. They ask the taus within a group to be equal too. Here those are
free, so a set of columns is divided only where the blocks between its parts are constant.
"""

from typing import Any

import numpy as np
import pandas as pd

from blocktau._compute import Passes, matrices_of
from blocktau._inference import noise_replicas, warn_of_calibration
from blocktau._inputs import Request, Table, rows_like_columns
from blocktau._limits import require_memory
from blocktau._types import Flags, Floats, Indices, Returns
from blocktau.kernels import Ranks, Settings
from blocktau.structure._discovery.division import groups_in
from blocktau.structure._discovery.noise import REPLICAS
from blocktau.structure._discovery.partitions import candidates
from blocktau.structure._discovery.short_columns import nearest_groups, short_columns
from blocktau.structure._discovery.unrelated import unrelated_columns

LEAST_ROWS = 10
# The most memory at once, in matrices of doubles.
SQUARES = 12


@Returns["pd.Series[int]", Indices]()
def find_groups(
    X: Any, n_groups: int | None = None, *, warn: bool = True, n_jobs: int | None = None
) -> Any:
    """Find groups of columns such that the block of taus between any two groups is constant.

    Without `n_groups`, the columns are divided for as long as their taus differ by more than
    sampling noise, and the blocks between the parts are constant. Columns that are related to no
    other are pooled as one group. If no partition has constant blocks, there is a warning, and the
    result is the partition into at most sqrt(p) groups whose averaging has the least estimated
    error. Columns with far fewer values than the others do not affect the others' groups. To see
    how well the groups fit, apply `structure_test` to other rows.

    Args:
        X: The data, with a row for each observation and a column for each variable. It may be an
            array, a sparse matrix, or a pandas, polars or Arrow table. NaN marks a missing value.
        n_groups: The number of groups. By default the data decide.
        warn: False turns the warning off, for a use that does not need constant blocks.
        n_jobs: The number of threads. By default, all the cores that the process may use. The
            result does not depend on it.

    Returns:
        A label for each column: 0, 1, and so on, in order of first appearance. It is a Series for a
        labelled table, and an array otherwise.

    Raises:
        ValueError: If `n_groups` is not between 1 and p, or if it is to be found from fewer than 10
            rows. Also if `X` is symmetric with ones on its diagonal, as a tau matrix is.
        MemoryError: If the result would not fit in memory. This is checked before any work.

    Warns:
        CalibrationWarning: If the number of groups was to be found, and no partition has constant
            blocks.

    Examples:
        >>> import blocktau as bt
        >>> structure = bt.models.Structure([3, 3], [[0.5, 0.2], [0.2, 0.5]])
        >>> X = bt.models.Gaussian(structure).sample(n=500, rng=1)
        >>> bt.find_groups(X)
        array([0, 0, 0, 1, 1, 1])
        >>> bt.find_groups(X, n_groups=2)
        array([0, 0, 0, 1, 1, 1])
    """
    table = Table(X)
    if n_groups is not None and not (
        isinstance(n_groups, int | np.integer) and 1 <= n_groups <= table.p
    ):
        raise ValueError(f"n_groups must be a whole number from 1 to {table.p}, not {n_groups!r}.")
    if n_groups is None and table.n < LEAST_ROWS:
        raise ValueError(
            f"Finding the number of groups needs {LEAST_ROWS} rows, and X has {table.n}."
        )
    if is_correlation_matrix(table):
        raise ValueError(
            "X looks like a tau or correlation matrix, but its rows must be observations. Pass the "
            "data from which it was computed, or call blocktau.structure.groups_from_matrix."
        )
    require_memory(SQUARES * table.p**2, f"Grouping {table.p:,} columns", "Use fewer.")
    request = Request(table, "b", "omit", 2, n_jobs)
    ranks, undefined, nan_propagated = request.rank()
    tau = matrices_of(Passes(ranks, request.settings, None), None, undefined, nan_propagated)[0]
    np.fill_diagonal(tau, np.nan)
    if n_groups is None:
        labels, constant = discovered(tau, ranks, request.settings)
        if warn and not constant:
            warn_of_calibration(
                "No partition of the columns has constant blocks, so the data do not settle the "
                f"number of groups. The {labels.max() + 1} groups found are those whose averaging "
                "loses least. If you know how many there are, call find_groups with n_groups."
            )
    else:
        labels = fixed_number(tau, ranks.observed, n_groups)
    labels = pd.factorize(labels)[0]
    return pd.Series(labels, table.labels, name="group") if table.is_frame else labels


def is_correlation_matrix(table: Table) -> bool:
    if table.n != table.p or not np.isclose(table.read(slice(1))[0, 0], 1):
        return False
    values = table.read(slice(None))
    is_symmetric = np.allclose(values, values.T, equal_nan=True)
    return bool(
        is_symmetric and np.allclose(values.diagonal(), 1) and np.nanmax(np.abs(values)) < 1.001
    )


def discovered(tau: Floats, ranks: Ranks, settings: Settings) -> tuple[Indices, bool]:
    """Return the labels, and whether the blocks are constant. `tau` has NaN on its diagonal."""

    def among(chosen: Flags) -> tuple[Indices, bool]:
        some = ranks.subset(np.arange(ranks.n), np.flatnonzero(chosen))
        return discovered(tau[np.ix_(chosen, chosen)], some, settings)

    labels = np.zeros(len(tau), np.intp)
    if (short := short_columns(ranks.observed)).any():
        labels[~short], constant = among(~short)
        labels[short], misfits = nearest_groups(tau, short, labels[~short], ranks.observed)
        if misfits.any():
            short[short] = misfits
            labels[short] = labels.max() + 1 + among(short)[0]
        return labels, constant

    # Single precision halves the memory, and noise is far coarser.
    matrices: Any = np.empty((1 + REPLICAS, *tau.shape), np.float32)
    matrices[0] = filled(tau)
    replicas = noise_replicas(np.where(ranks.values >= 0, ranks.values, np.nan), settings, REPLICAS)
    for own in matrices[1:]:
        own[:] = next(replicas)
        own[np.isnan(own)] = 0
    replicas.close()
    groups, constant = groups_in(matrices, unrelated_columns(ranks, settings))
    for label, columns in enumerate(groups):
        labels[columns] = label
    return labels, constant


def fixed_number(tau: Floats, counts: Indices, n_groups: int) -> Indices:
    """Short columns take part in the clustering only if one of them fits none of the groups."""
    short, labels = short_columns(counts), np.zeros(len(tau), np.intp)
    if short.any() and np.sum(~short) >= n_groups:
        labels[~short] = groups_from_matrix(tau[np.ix_(~short, ~short)], n_groups)
        labels[short], misfits = nearest_groups(tau, short, labels[~short], counts)
        if not misfits.any():
            return labels
    return groups_from_matrix(tau, n_groups)


def groups_from_matrix(tau: Any, n_groups: int) -> Indices:
    """Divide the columns of a tau matrix into a given number of groups, as `find_groups` does.

    Args:
        tau: A p x p tau matrix.
        n_groups: The number of groups.

    Returns:
        An array with a label for each column: 0, 1, and so on.

    Raises:
        ValueError: If `n_groups` is not between 1 and p.

    Examples:
        >>> import blocktau as bt
        >>> bt.structure.groups_from_matrix([[1, 0.1, 0.6], [0.1, 1, 0.1], [0.6, 0.1, 1]], 2)
        array([0, 1, 0])
    """
    values = filled(np.array(rows_like_columns(tau), dtype=np.float64))
    if not 1 <= n_groups <= len(values):
        raise ValueError(f"n_groups must be from 1 to {len(values)}, not {n_groups!r}.")
    if n_groups == 1:
        return np.zeros(len(values), np.intp)
    return pd.factorize(next(candidates(values, [n_groups])))[0]


def filled(tau: Floats) -> Floats:
    """Set the diagonal to zero, and replace each NaN by the mean of the other taus."""
    np.fill_diagonal(tau, np.nan)
    undefined = np.isnan(tau)
    tau[undefined] = 0 if undefined.all() else tau.mean(where=~undefined)
    np.fill_diagonal(tau, 0)
    return tau
