"""The hard cases of the calibration: two groups of normal columns, made rough in one way each."""

from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np
from scipy import signal, special, stats

from blocktau._types import Floats
from blocktau.models import Structure

TAU_WITHIN = 0.5
# The true tau-b of rough data is SciPy's, of so many rows that its error is negligible.
ROWS_OF_TRUTH = 10**6
# A misfit column keeps this correlation with what it would have been.
MISFIT = 0.6


class Sample(NamedTuple):
    X: Floats
    z: Floats


@dataclass(frozen=True)
class Case:
    """The settings are described under `calibration` in config.yaml."""

    n: int = 250
    block_size: int = 4
    df: float | None = None
    levels: int | None = None
    ones: float | None = None
    zeros: float | None = None
    missing: float = 0
    listed_for: float = 1
    autocorrelation: float = 0
    changing_margins: bool = False
    hac_lags: int | None = None

    @property
    def groups(self) -> list[int]:
        return [0] * self.block_size + [1] * self.block_size

    def noise(self, rng: np.random.Generator, p: int) -> Floats:
        """Draw p independent, stationary AR(1) series of standard normal values."""
        shocks = rng.standard_normal((p, self.n))
        shocks[:, 1:] *= np.sqrt(1 - self.autocorrelation**2)
        return signal.lfilter([1], [1, -self.autocorrelation], shocks)

    def draw(
        self, rng: np.random.Generator, tau: float, rise: float = 0, misfit: bool = False
    ) -> Sample:
        """Draw a sample in which the tau between the groups is tau + rise z, before roughening.

        With `misfit`, the first column is less related to all others than the rest of its group.
        """
        size = self.block_size
        # If some columns start late, the hardest covariate is time itself.
        z = (
            np.linspace(0, 1, self.n)
            if self.listed_for < 1
            else special.ndtr(self.noise(rng, 1)[0])
        )
        between = (tau + rise * z)[None] if rise else tau
        structure = Structure.of_two(size, size, TAU_WITHIN, TAU_WITHIN, between)
        values = structure.correlate(self.noise(rng, 2 * size)[None])[0]
        if misfit:
            values[0] = MISFIT * values[0] + np.sqrt(1 - MISFIT**2) * self.noise(rng, 1)[0]
        return Sample(self.with_gaps(self.with_margins(values, z, rng), rng).T, z)

    def with_margins(self, values: Floats, z: Floats, rng: np.random.Generator) -> Floats:
        if self.df:
            values = values / np.sqrt(rng.chisquare(self.df, self.n) / self.df)
        if self.changing_margins:
            values = z + np.sqrt(1 + z**2) * values
        if self.levels:
            values = np.floor(self.levels * special.ndtr(values))
        if self.ones:
            values = (values > -special.ndtri(self.ones)).astype(np.float64)
        if self.zeros:
            values = values * (np.abs(values) > special.ndtri((1 + self.zeros) / 2))
        return values

    def with_gaps(self, values: Floats, rng: np.random.Generator) -> Floats:
        values[rng.random(values.shape) < self.missing] = np.nan
        values[::2, : round(self.n * (1 - self.listed_for))] = np.nan
        return values

    def independent_groups(self, rng: np.random.Generator, tau: float) -> Floats:
        """Take each group from a sample of its own. A tau of zero alone is not independence."""
        first, second = self.draw(rng, tau).X, self.draw(rng, tau).X
        return np.hstack([first[:, : self.block_size], second[:, self.block_size :]])


@cache
def true_tau(case: Case, tau: float, *, given_z: bool = False) -> float:
    """Return the tau-b between the groups after roughening."""
    moves = case.changing_margins and not given_z
    if not (case.levels or case.ones or case.zeros or moves):
        return tau
    pair = Case(
        ROWS_OF_TRUTH, 1, case.df, case.levels, case.ones, case.zeros, changing_margins=moves
    )
    return float(stats.kendalltau(*pair.draw(np.random.default_rng(0), tau).X.T).statistic)
