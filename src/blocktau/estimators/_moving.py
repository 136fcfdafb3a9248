"""Computes the sequence of matrices for `rolling_kendall` and `ewm_kendall`."""

from typing import TYPE_CHECKING, Any

import numpy as np

from blocktau._engine import (
    Blocks,
    Decay,
    Groups,
    Passes,
    Table,
    average_in_place,
    by_age,
    checked_settings,
    matrices_of,
    require_memory,
    require_time_order,
    select_for_matrix,
)
from blocktau._types import Floats, Indices, Seed
from blocktau.estimators._auto_groups import given_or_found
from blocktau.kernels import RunningTaus, Settings, rank_columns, run_all, slices
from blocktau.schemes import Averaging

if TYPE_CHECKING:
    import pandas as pd

# With results this many rows apart, counting each afresh costs less than the updates between.
LONG_STEP = 4096
VALUES_AT_A_TIME = 2**20


def moving(
    table: Table,
    decay: Decay,
    groups: Groups | None,
    how: tuple[Averaging, int | None, Blocks | None, Seed],
    step: int,
    min_periods: int | None,
    variant: str,
    n_jobs: int | None,
) -> Any:
    if isinstance(step, bool) or not (isinstance(step, int | np.integer) and step >= 1):
        raise ValueError(f"step must be a whole number from 1, not {step!r}.")
    require_time_order(table.rows)
    settings = checked_settings(variant, min_periods or 0, n_jobs)
    first_row = decay.rows_needed(min_periods) - 1
    kept, p = np.arange(0, table.n, step), table.p
    require_memory(
        (len(kept) + 4 * settings.threads) * p**2 + 3 * table.n * p,
        f"A result of {len(kept):,} x {p:,} x {p:,} taus",
        "Use a larger step, or RunningKendall, which holds one matrix at a time.",
    )
    selection = select_for_matrix(table, given_or_found(groups, table, n_jobs), *how)

    matrices, early = np.empty((len(kept), p, p)), int(np.searchsorted(kept, first_row))
    matrices[:early] = np.nan
    fill = fill_afresh if step >= LONG_STEP else fill_by_updates
    if early < len(kept):
        fill(matrices[early:], table.read(slice(None)), kept[early:], decay, settings)
    if selection:
        for part in slices(len(kept), matrices.size // VALUES_AT_A_TIME + 1):
            average_in_place(matrices[part], selection)
    return labelled(matrices, table, kept) if table.is_frame else matrices


def fill_by_updates(
    out: Floats, columns: Floats, last_rows: Indices, decay: Decay, settings: Settings
) -> None:
    def follow(part: slice) -> None:
        running = RunningTaus(len(columns), *decay, settings)
        start = max(0, last_rows[part.start] + 1 - decay.reach)
        for matrix, row in zip(out[part], last_rows[part].tolist(), strict=True):
            running.add(columns[:, start : row + 1])
            running.write(matrix)
            start = row + 1

    # A window's sums are exact, so threads that each fill one of their own get the same bits.
    tasks = columns.shape[1] // max(4 * decay.reach, 1 + 8 * VALUES_AT_A_TIME // len(columns) ** 2)
    threads = settings.threads if decay.is_window and tasks > 1 else 1
    run_all(follow, slices(len(out), tasks if threads > 1 else 1), threads)


def fill_afresh(
    out: Floats, columns: Floats, last_rows: Indices, decay: Decay, settings: Settings
) -> None:
    none = np.zeros(len(columns), bool)
    for matrix, row in zip(out, last_rows.tolist(), strict=True):
        part = columns[:, max(0, row + 1 - decay.reach) : row + 1]
        p, n = part.shape
        ranks, weighting = rank_columns(part.__getitem__, n, p), by_age(decay, n)
        matrix[:] = matrices_of(Passes(ranks, settings, weighting), None, none, none)[0]


def labelled(matrices: Floats, table: Table, kept: Indices) -> "pd.DataFrame":
    import pandas as pd

    dates, columns = table.data.index[kept], table.data.columns
    index = pd.MultiIndex.from_product(
        [dates.to_flat_index(), columns.to_flat_index()],
        names=[dates.name or "date", columns.name or "column"],
    )
    return pd.DataFrame(matrices.reshape(-1, table.p), index, columns, copy=False)
