"""Checks the options that all estimators share, and ranks the data."""

from typing import Any

import numpy as np

from blocktau._inputs.rows import row_weights
from blocktau._inputs.table import Table
from blocktau._inputs.warning import warn_caller
from blocktau._inputs.weighting import Weighting, by_caller
from blocktau._types import Flags
from blocktau.kernels import (
    MAX_ROWS,
    MOST_SUMMED_ROWS,
    Ranks,
    Settings,
    instruction_set,
    rank_columns,
    rank_sparse_columns,
    thread_count,
)

NAN_POLICIES = ("omit", "propagate", "raise")


class UndefinedTauWarning(RuntimeWarning, UserWarning):
    """Warns that some taus are NaN, because a column is constant or has too few values."""


def checked_settings(variant: str, min_periods: int, n_jobs: int | None) -> Settings:
    if variant not in ("a", "b"):
        raise ValueError(f"variant must be 'a' or 'b', not {variant!r}.")
    if not isinstance(min_periods, int | np.integer) or min_periods < 0:
        raise ValueError(f"min_periods must be a whole number from 0, not {min_periods!r}.")
    least = min(max(2, int(min_periods)), MAX_ROWS + 1)
    return Settings(variant == "b", least, instruction_set(), thread_count(n_jobs))


class Request:
    """The data of one call, and how to treat its ties, gaps and weights."""

    def __init__(
        self,
        table: Table,
        variant: str,
        nan_policy: str,
        min_periods: int,
        n_jobs: int | None,
        weights: Any = None,
    ) -> None:
        self.settings: Settings = checked_settings(variant, min_periods, n_jobs)
        if nan_policy not in NAN_POLICIES:
            raise ValueError(f"nan_policy must be one of {NAN_POLICIES}, not {nan_policy!r}.")
        if table.n > MAX_ROWS:
            raise ValueError(f"X has {table.n:,} rows, and the limit is {MAX_ROWS:,}.")
        self.table: Table = table
        self.nan_policy: str = nan_policy
        self.weighting: Weighting | None = None
        if weights is not None:
            self.weighting = by_caller(row_weights(weights, table))

    def rank(self, keep_sparse: bool = False) -> tuple[Ranks, Flags, Flags]:
        """Return the ranks, the columns without any tau, and those whose NaN propagate.

        A caller that needs only panels of taus can keep the ranks of a sparse table sparse.
        """
        table, threads = self.table, self.settings.threads
        keep_sparse &= not self.weighting and table.n <= MOST_SUMMED_ROWS
        if keep_sparse and (compressed := table.compressed()):
            ranks = counted = rank_sparse_columns(*compressed, table.n, threads)
        else:
            ranks = counted = rank_columns(
                table.read, table.n, table.p, threads, self.settings.simd
            )
        if ranks.are_distinct and not self.weighting and table.n >= self.settings.min_periods:
            return ranks, np.zeros(table.p, bool), np.zeros(table.p, bool)
        if self.weighting and len(rows := self.weighting.at(slice(1)).rows) < table.n:
            counted = ranks.subset(rows, np.arange(table.p))
        gappy = ~counted.complete
        if self.nan_policy == "raise" and gappy.any():
            where = table.describe(np.flatnonzero(gappy))
            raise ValueError(f"nan_policy is 'raise', and values are missing (NaN) in {where}.")
        nan_propagated = gappy & (self.nan_policy == "propagate")
        short = counted.observed < self.settings.min_periods
        constant = (counted.untied == 0) & self.settings.tau_b
        undefined = nan_propagated | short | constant
        if undefined.any():
            self.warn(constant & ~short & ~nan_propagated, "constant")
            self.warn((counted.observed < 2) & ~nan_propagated, "fewer than 2 values")
        return ranks, undefined, nan_propagated

    def warn(self, columns: Flags, cause: str) -> None:
        if columns.any():
            where = self.table.describe(np.flatnonzero(columns))
            message = f"Tau is undefined (NaN) for {where}: {cause}. Averages skip those pairs."
            warn_caller(message, UndefinedTauWarning)
