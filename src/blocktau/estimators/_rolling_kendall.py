"""Kendall's tau matrix over a rolling window."""

from typing import Any

from blocktau._engine import Blocks, Decay, Groups, Table
from blocktau._types import DataFrame, Floats, Returns, Seed
from blocktau.estimators._moving import moving
from blocktau.schemes import Averaging


@Returns[DataFrame, Floats]()
def rolling_kendall(
    X: Any,
    window: int,
    groups: Groups | None = None,
    *,
    step: int = 1,
    min_periods: int | None = None,
    averaging: Averaging = "block",
    n_pairs: int | None = None,
    blocks: Blocks | None = None,
    variant: str = "b",
    rng: Seed = None,
    n_jobs: int | None = None,
) -> Any:
    """The tau matrix of the `window` rows that end at each row, as `DataFrame.rolling().corr()`.

    An array gives (n, p, p). A DataFrame gives rows indexed by (date, column). A tau that is
    undefined in a window is NaN, without a warning.

    Args:
        step: Keep the results of rows 0, step, 2 step and so on.
        min_periods: The rows that a pair must share. By default there is no result until the first
            window is full, and then gaps are deleted pair by pair.
        groups: As in `kendall_matrix`. "auto" looks at all the rows, later ones too.

    The other arguments are those of `kendall_matrix`. `RunningKendall` holds one matrix at a time.

    >>> rolling_kendall([[1, 1], [2, 3], [3, 2], [4, 1]], 3)[:, 0, 1].round(2)
    array([  nan,   nan,  0.33, -1.  ])
    """
    decay, how = Decay.of_window(window), (averaging, n_pairs, blocks, rng)
    return moving(Table(X), decay, groups, how, step, min_periods, variant, n_jobs)
