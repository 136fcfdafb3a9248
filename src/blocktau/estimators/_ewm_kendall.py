"""Kendall's tau matrix with exponentially decaying row weights."""

from typing import Any

from blocktau._engine import Blocks, Decay, Groups, Table
from blocktau._types import DataFrame, Floats, Returns, Seed
from blocktau.estimators._moving import moving
from blocktau.schemes import Averaging


@Returns[DataFrame, Floats]()
def ewm_kendall(
    X: Any,
    halflife: float,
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
    """The tau matrix at each row, with a row's weight halving every `halflife` rows.

    The arguments and the result are those of `rolling_kendall`. `min_periods` is 2 by default.

    >>> ewm_kendall([[1, 1], [2, 3], [3, 2]], halflife=1)[:, 0, 1].round(2)
    array([  nan,  1.  , -0.14])
    """
    decay, how = Decay.of_halflife(halflife), (averaging, n_pairs, blocks, rng)
    return moving(Table(X), decay, groups, how, step, min_periods, variant, n_jobs)
