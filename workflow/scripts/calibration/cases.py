"""The hard cases of the calibration: two groups of normal columns, made rough in one way each."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cache
from typing import NamedTuple

import numpy as np
from scipy import signal, special, stats

from blocktau._types import Floats

# The true tau-b of rough data is SciPy's, of so many rows that its error is negligible.
ROWS_OF_TRUTH = 10**6
# A misfit column keeps this correlation with what it would have been.
MISFIT = 0.6
# The standard deviation of the common factor's log volatility, where that changes.
VOLATILITY_SPREAD = 0.5


class Sample(NamedTuple):
    X: Floats
    z: Floats


def autoregressive(rng: np.random.Generator, p: int, n: int, coefficient: float) -> Floats:
    """Draw p independent, stationary AR(1) series of standard normal values."""
    shocks = rng.standard_normal((p, n))
    shocks[:, 1:] *= np.sqrt(1 - coefficient**2)
    return signal.lfilter([1], [1, -coefficient], shocks)


def long_memory(rng: np.random.Generator, p: int, n: int, d: float) -> Floats:
    """Draw p series of standard fractional Gaussian noise, by Davies and Harte's exact method."""
    covariances = np.diff(np.abs(np.arange(-1, n + 2)) ** (2 * d + 1), 2) / 2
    spectrum = np.fft.fft(np.concatenate([covariances, covariances[-2:0:-1]])).real
    shocks = rng.standard_normal((p, 2 * n)) + 1j * rng.standard_normal((p, 2 * n))
    return np.fft.fft(shocks * np.sqrt(spectrum / (2 * n))).real[:, :n]


@dataclass(frozen=True)
class Case:
    """The settings are described under `calibration` in config.yaml.

    `returns` holds the daily returns of `market`, with a row for each asset.
    """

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
    within: float = 0.5
    memory: float = 0
    volatility_autocorrelation: float | None = None
    volatility_memory: float | None = None
    covariate_autocorrelation: float | None = None
    chosen_bandwidth: str | None = None
    found_groups: bool = False
    market: str | None = None
    absolute: bool = False
    returns: Floats | None = field(default=None, compare=False)

    @property
    def groups(self) -> list[int]:
        return [0] * self.block_size + [1] * self.block_size

    @property
    def has_changing_volatility(self) -> bool:
        return self.volatility_autocorrelation is not None or self.volatility_memory is not None

    def noise(self, rng: np.random.Generator, p: int) -> Floats:
        if self.memory:
            return long_memory(rng, p, self.n, self.memory)
        return autoregressive(rng, p, self.n, self.autocorrelation)

    def covariate(self, rng: np.random.Generator) -> Floats:
        """Draw values between 0 and 1. If some columns start late, the hardest are time itself."""
        if self.listed_for < 1:
            return np.linspace(0, 1, self.n)
        if self.covariate_autocorrelation is None:
            return special.ndtr(self.noise(rng, 1)[0])
        return special.ndtr(autoregressive(rng, 1, self.n, self.covariate_autocorrelation)[0])

    def volatility(self, rng: np.random.Generator) -> Floats:
        if self.volatility_memory is not None:
            return np.exp(VOLATILITY_SPREAD * long_memory(rng, 1, self.n, self.volatility_memory))
        if (coefficient := self.volatility_autocorrelation) is not None:
            return np.exp(VOLATILITY_SPREAD * autoregressive(rng, 1, self.n, coefficient))
        return np.ones((1, self.n))

    def real_windows(self, rng: np.random.Generator) -> tuple[Floats, Floats]:
        """Draw some assets' returns in each of two periods, with at least n / 2 days in between."""
        assert self.returns is not None
        assets, days = self.returns.shape
        apart = self.n + self.n // 2
        starts = np.sort(rng.integers(days - self.n - apart + 1, size=2)) + np.array([0, apart])
        first, second = (
            self.returns[
                rng.choice(assets, 2 * self.block_size, replace=False), start : start + self.n
            ].T
            for start in rng.permutation(starts)
        )
        return (np.abs(first), np.abs(second)) if self.absolute else (first, second)

    def draw(
        self,
        rng: np.random.Generator,
        tau: float | Callable[[Floats], Floats],
        misfit: bool = False,
    ) -> Sample:
        """Draw a sample with this tau between the groups, before roughening. It may depend on z.

        With `misfit`, the first column is less related to all others than the rest of its group.
        """
        z = self.covariate(rng)
        if self.market:
            return Sample(self.real_windows(rng)[0], z)
        between, within = (
            np.sin(np.pi / 2 * x) for x in (tau(z) if callable(tau) else tau, self.within)
        )
        values = (
            np.sqrt(between) * self.volatility(rng) * self.noise(rng, 1)
            + np.sqrt(within - between) * self.noise(rng, 2)[self.groups]
            + np.sqrt(1 - within) * self.noise(rng, 2 * self.block_size)
        )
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
        if self.market:
            first, second = self.real_windows(rng)
        else:
            first, second = self.draw(rng, tau).X, self.draw(rng, tau).X
        return np.hstack([first[:, : self.block_size], second[:, self.block_size :]])


@cache
def true_tau(case: Case, tau: float, *, given_z: bool = False) -> float:
    """Return the tau-b between the groups after roughening."""
    moves = case.changing_margins and not given_z
    if not (case.levels or case.ones or case.zeros or moves or case.has_changing_volatility):
        return tau
    margins = case.df, case.levels, case.ones, case.zeros
    pair = Case(ROWS_OF_TRUTH, 1, *margins, changing_margins=moves, within=case.within)
    if case.has_changing_volatility:  # independent days, each with the same distribution
        pair = replace(pair, volatility_autocorrelation=0)
    return float(stats.kendalltau(*pair.draw(np.random.default_rng(0), tau).X.T).statistic)
