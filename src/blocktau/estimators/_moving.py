"""Computes the sequence of matrices for `rolling_kendall` and `ewm_kendall`."""

from typing import TYPE_CHECKING, Any

import numpy as np

from blocktau._compute import (
    Passes,
    average_in_place,
    matrices_of,
    plain_matrix,
    refuse_correction,
    select_for_matrix,
)
from blocktau._inputs import (
    Blocks,
    Decay,
    Groups,
    Table,
    by_age,
    checked_settings,
    refuse_falling_dates,
    require_time_order,
)
from blocktau._limits import require_memory
from blocktau._types import Flags, Floats, Indices, Seed
from blocktau.estimators._auto_groups import given_or_found
from blocktau.kernels import (
    RunningTaus,
    Settings,
    costs,
    matrix_seconds,
    rank_columns,
    run_all,
    slices,
)
from blocktau.schemes import Averaging

if TYPE_CHECKING:
    import pandas as pd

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
    refuse_correction(how[0])
    require_time_order(table.rows)
    refuse_falling_dates(table.data)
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
    if early < len(kept):
        columns = table.read(slice(None))
        fill = fill_by_updates if updates_pay(columns, kept[early:], decay) else fill_afresh
        fill(matrices[early:], columns, kept[early:], decay, settings)
    if selection:
        for part in slices(len(kept), matrices.size // VALUES_AT_A_TIME + 1):
            average_in_place(matrices[part], selection)
    return labelled(matrices, table, kept) if table.is_frame else matrices


def updates_pay(columns: Floats, last_rows: Indices, decay: Decay) -> bool:
    """Return whether following every row costs less than counting each result afresh."""
    p, n = len(columns), min(decay.reach, int(last_rows.mean()) + 1)
    sampled = columns[:: p // 16 + 1, max(0, last_rows[-1] + 1 - n) : last_rows[-1] + 1]
    ranks = rank_columns(sampled.__getitem__, *sampled.shape[::-1])
    roughness = ranks.roughness(np.arange(len(sampled)))
    afresh = matrix_seconds(n, p, roughness) if decay.is_window else costs.weighted_matrix(n, p)
    rows = int(last_rows[-1] - last_rows[0]) + min(decay.reach, int(last_rows[0])) / 2
    updates = rows * costs.running(n, p, roughness > 0, decay.is_window)
    return updates < len(last_rows) * afresh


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
        if decay.is_window:
            matrix[:] = plain_matrix(part, settings)
            if p == 1 or np.isnan(matrix[0]).any():  # the diagonal of `plain_matrix` is always 1
                np.fill_diagonal(matrix, np.where(has_tau(part, settings), 1, np.nan))
        else:
            ranks, weighting = rank_columns(part.__getitem__, n, p), by_age(decay, n)
            matrix[:] = matrices_of(Passes(ranks, settings, weighting), None, none, none)[0]


def has_tau(columns: Floats, settings: Settings) -> Flags:
    varies = np.fmax.reduce(columns, axis=1) > np.fmin.reduce(columns, axis=1)
    enough: Flags = np.sum(~np.isnan(columns), axis=1) >= settings.min_periods
    return enough & (varies | (not settings.tau_b))


def labelled(matrices: Floats, table: Table, kept: Indices) -> "pd.DataFrame":
    import pandas as pd

    dates, columns = table.data.index[kept], table.data.columns
    index = pd.MultiIndex.from_product(
        [dates.to_flat_index(), columns.to_flat_index()],
        names=[dates.name or "date", columns.name or "column"],
    )
    return pd.DataFrame(matrices.reshape(-1, table.p), index, columns, copy=False)
