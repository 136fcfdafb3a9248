"""One tau for each pair of groups, given a covariate (the paper's section 3)."""

from typing import Any

import numpy as np

from blocktau._engine import (
    Blocks,
    Grouping,
    Groups,
    Labelling,
    Request,
    Table,
    require_memory,
    select,
)
from blocktau._types import DataFrame, Floats, Returns, Seed
from blocktau.estimators._auto_groups import given_or_found
from blocktau.estimators._conditioning import checked_grid, smooth, warn_of_points
from blocktau.estimators._results import ConditionalIntergroupTau, Estimation
from blocktau.schemes import Averaging


@Returns[ConditionalIntergroupTau[DataFrame], ConditionalIntergroupTau[Floats]]()
def conditional_intergroup_tau(
    X: Any,
    z: Any,
    at: Any,
    groups: Groups,
    *,
    bandwidth: Any,
    kernel: str = "epanechnikov",
    averaging: Averaging = "block",
    n_pairs: int | None = None,
    blocks: Blocks | None = None,
    variant: str = "b",
    nan_policy: str = "omit",
    min_periods: int = 2,
    hac_lags: int | None = None,
    rng: Seed = None,
    n_jobs: int | None = None,
) -> ConditionalIntergroupTau[Any]:
    """One tau for each pair of groups, at each point of `at`.

    The arguments are those of `conditional_kendall_matrix` and `intergroup_tau`.
    """
    table = Table(X)
    request = Request(table, variant, nan_policy, min_periods, n_jobs)
    z, at = checked_grid(request, z, at, kernel)
    grouping = Grouping.of(given_or_found(groups, table, n_jobs), table)
    require_memory(3 * len(at) * len(grouping) ** 2, f"{len(at):,} points", "Use fewer.")
    selection = select(grouping, averaging, n_pairs, blocks, rng)
    ranks, _, nan_propagated = request.rank()
    passes, nan_propagated, bandwidth = smooth(
        request, ranks, nan_propagated, z, at, bandwidth, kernel, selection
    )

    result: ConditionalIntergroupTau[Any] = ConditionalIntergroupTau(
        Estimation(passes, selection, nan_propagated, table.n),
        Labelling(grouping.labels if table.is_frame else None, at),
        hac_lags,
        at,
        bandwidth,
    )
    if not nan_propagated.any():
        between = np.asarray(result.between).reshape(len(at), len(grouping), len(grouping))
        warn_of_points(at, np.isnan(between[:, selection.wanted]), "")
    return result
