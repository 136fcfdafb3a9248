"""One tau for each pair of groups (the paper's section 2)."""

from typing import Any

from blocktau._engine import Blocks, Grouping, Groups, Labelling, Passes, Request, Table, select
from blocktau._types import DataFrame, Floats, Returns, Seed
from blocktau.estimators._auto_groups import given_or_found
from blocktau.estimators._results import Estimation, IntergroupTau
from blocktau.schemes import Averaging


@Returns[IntergroupTau[DataFrame], IntergroupTau[Floats]]()
def intergroup_tau(
    X: Any,
    groups: Groups,
    *,
    weights: Any = None,
    averaging: Averaging = "block",
    n_pairs: int | None = None,
    blocks: Blocks | None = None,
    variant: str = "b",
    nan_policy: str = "omit",
    min_periods: int = 2,
    hac_lags: int | None = None,
    rng: Seed = None,
    n_jobs: int | None = None,
) -> IntergroupTau[Any]:
    """One tau for each pair of groups, without the p x p matrix.

    The arguments are those of `kendall_matrix`. Here "naive" takes a block's first pair, and a
    block that `blocks` leaves out is NaN. With `hac_lags`, the standard errors allow for
    dependence between rows up to that far apart (Newey-West).

    >>> X = [[1, 2, 1], [2, 1, 3], [3, 4, 2], [4, 3, 4]]
    >>> intergroup_tau(X, ["a", "a", "b"]).tau.round(3)
    array([[0.333, 0.333],
           [0.333,   nan]])
    """
    table = Table(X)
    request = Request(table, variant, nan_policy, min_periods, n_jobs, weights)
    grouping = Grouping.of(given_or_found(groups, table, n_jobs), table)
    selection = select(grouping, averaging, n_pairs, blocks, rng)
    ranks, _, nan_propagated = request.rank()
    passes = Passes(ranks, request.settings, request.weighting)
    estimation = Estimation(passes, selection, nan_propagated, table.n)
    return IntergroupTau(
        estimation, Labelling(grouping.labels if table.is_frame else None), hac_lags
    )
