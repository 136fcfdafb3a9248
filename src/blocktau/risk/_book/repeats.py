"""Finds the prices that were copied or interpolated from other days, and so are not new."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from blocktau._types import Flags, Floats, Indices

# A run is put down to the feed if rounding alone gives it with at most this chance.
BY_CHANCE = 1e-3
# Rounding matters more while a price is low, so its rate is taken from this many days either side.
NEARBY_DAYS = 250
LONG_RUN = 5


def on_a_line(prices: pd.DataFrame) -> Flags:
    """Flag the prices that lie halfway between two different neighbours, up to their rounding."""
    values = prices.to_numpy()
    steps = np.diff(values, axis=0, prepend=np.nan, append=np.nan)
    sample, tick = np.nan_to_num(values[-100:]), np.zeros(values.shape[1])
    for unit in (1e-4, 1e-3, 1e-2, 0.1, 1):
        tick[(np.abs(sample / unit - np.round(sample / unit)) < 1e-4).all(axis=0)] = unit
    # Where a move is a few ticks, true prices too would often lie on a line.
    is_fine = pd.DataFrame(np.abs(steps[-100:])).median().to_numpy() >= 10 * tick
    slack = np.maximum(0.01 * np.abs(steps[:-1]), 1.5 * tick * is_fine)
    return (np.abs(np.diff(steps, axis=0)) <= slack) & (steps[:-1] != 0)


def runs_of(flags: Flags) -> Indices:
    """Return the start and the stop of each run of flags, in a row each."""
    return np.flatnonzero(np.diff(flags, prepend=False, append=False)).reshape(-1, 2)


def unlikely_runs(flags: Flags, shortest: int = 2) -> Iterator[tuple[int, int]]:
    """Yield the runs of flags that are too long for chance, given the short runs near them.

    A run that opens the series is left out: the asset was not listed yet, or it is cash.
    """
    runs = runs_of(flags)
    lengths = runs[:, 1] - runs[:, 0]
    is_short = np.zeros(len(flags), bool)
    is_short[flags] = np.repeat(lengths < LONG_RUN, lengths)
    for start, stop in runs[(lengths >= shortest) & (runs[:, 0] > 0)].tolist():
        near = np.r_[
            max(0, start - NEARBY_DAYS) : start, stop : min(len(flags), stop + NEARBY_DAYS)
        ]
        short, others = is_short[near].sum(), (~flags[near]).sum()
        rate = (short + 1) / (short + others + 2)
        trials = len(flags) - stop + 1  # the days on which so recent a run could have ended
        if trials * rate ** (stop - start) < BY_CHANCE:
            yield start, stop


def stuck_runs(prices: Floats) -> Iterator[Indices]:
    """Yield the rows of each run of repeated prices that rounding does not explain."""
    rows = np.flatnonzero(~np.isnan(prices))
    for start, stop in unlikely_runs(np.diff(prices[rows]) == 0):
        yield rows[1:][start:stop]


def has_moved(prices: Floats) -> Flags:
    """Flag the rows with a price that differs from the last one before."""
    rows, moved = np.flatnonzero(~np.isnan(prices)), np.zeros(len(prices), bool)
    moved[rows[1:]] = np.diff(prices[rows]) != 0
    return moved
