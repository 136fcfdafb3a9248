"""Learns the groups from the data.

As in Perreault, Duchesne and Neslehova (arXiv 1706.05940), a hierarchy offers partitions and
sampling noise decides among them. They ask the taus within a group to be equal too. Here those are
free, so a set of columns is divided only where the blocks between its parts are constant.
"""

from typing import Any

import numpy as np
import pandas as pd

from blocktau._engine import Passes, Request, Table, matrices_of, noise_replicas, require_memory
from blocktau._types import Floats, Indices, Returns
from blocktau.structure._discovery.division import groups_in
from blocktau.structure._discovery.noise import REPLICAS
from blocktau.structure._discovery.partitions import candidates
from blocktau.structure._discovery.unrelated import (
    unrelated_columns,
)

LEAST_ROWS = 10
# The most memory at once, in matrices of doubles.
SQUARES = 12


@Returns["pd.Series[int]", Indices]()
def find_groups(X: Any, n_groups: int | None = None, *, n_jobs: int | None = None) -> Any:
    """One label for each column: 0, 1, ... in order of first appearance; a Series for a DataFrame.

    Without `n_groups`, columns are divided as long as their taus differ by more than noise and the
    blocks between the parts are constant. Columns related to no other are pooled as one group.
    Real returns tend to give many small groups. If no
    partition has constant blocks, the result is the one of up to sqrt(p) groups whose averaging has
    the least estimated error. `structure_test` on fresh rows says how well it fits.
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
    require_memory(SQUARES * table.p**2, f"Grouping {table.p:,} columns", "Use fewer.")
    request = Request(table, "b", "omit", 2, n_jobs)
    ranks, undefined, nan_propagated = request.rank()

    def tau() -> Floats:
        return matrices_of(Passes(ranks, request.settings, None), None, undefined, nan_propagated)[
            0
        ]

    if n_groups is None:
        loose = unrelated_columns(ranks, request.settings)
        # Single precision halves the memory, and noise is far coarser.
        matrices: Any = np.empty((1 + REPLICAS, table.p, table.p), np.float32)
        matrices[0] = filled(tau())
        replicas = noise_replicas(table.read(slice(None)), request.settings, REPLICAS)
        for own in matrices[1:]:
            own[:] = next(replicas)
            own[np.isnan(own)] = 0
        replicas.close()
        labels = np.zeros(table.p, np.intp)
        for label, columns in enumerate(groups_in(matrices, loose)):
            labels[columns] = label
        labels = pd.factorize(labels)[0]
    else:
        labels = groups_from_matrix(tau(), n_groups)
    return pd.Series(labels, table.labels, name="group") if table.is_frame else labels


def groups_from_matrix(tau: Any, n_groups: int) -> Indices:
    """`find_groups` for a given number, from the tau matrix if that is at hand."""
    values = filled(np.array(tau, dtype=np.float64))
    if not 1 <= n_groups <= len(values):
        raise ValueError(f"n_groups must be from 1 to {len(values)}, not {n_groups!r}.")
    if n_groups == 1:
        return np.zeros(len(values), np.intp)
    return pd.factorize(next(candidates(values, [n_groups])))[0]


def filled(tau: Floats) -> Floats:
    """Zeros on the diagonal, and the mean tau where a pair has none."""
    np.fill_diagonal(tau, np.nan)
    undefined = np.isnan(tau)
    tau[undefined] = 0 if undefined.all() else tau.mean(where=~undefined)
    np.fill_diagonal(tau, 0)
    return tau
