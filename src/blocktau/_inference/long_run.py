"""How much the dependence within a series inflates the variance of its sum.

The sum is the series' cosine coefficient at frequency zero. The coefficients at the next few
frequencies have nearly the same variance, so their mean square estimates it, with a degree of
freedom for each (Müller and Watson, 2015). All that has to be decided is how many of them are still
alike.
"""

from functools import cache
from typing import NamedTuple

import numpy as np

from blocktau._types import Floats
from blocktau.kernels import stretch_sums

STRETCHES = 64
# Band b holds the lowest BANDS[b] frequencies. The first only helps to notice dependence.
BANDS = np.array([2, 4, 8, 16, 32, 63])
# A shorter series says too little of its dependence, and is taken as independent.
LEAST_TERMS = 16
# The bound in `independence_pvalues` is loose, so about 3% of independent series fall below this.
NOTICED = 0.05
# A band is no longer flat if a lower one stands out at this level. To stop early only costs width.
SLOPED = 0.2
# A spectrum that rises toward the lowest band goes on rising up to frequency zero, where it cannot
# be seen. It is taken to do so by this power of the rise so far.
EXTRAPOLATED = 1 / 3
# Pooling more series than this would make a harmless dependence significant.
MOST_REPEATS = 8
SERIES_AT_A_TIME = 1024


class Allowance(NamedTuple):
    """For each series: the factor on its variance, and the degrees of freedom of that factor.

    They are 1 and infinity for a series that is taken as independent.
    """

    inflation: Floats
    freedom: Floats


class Spectrum(NamedTuple):
    """The low frequencies of several series, each of which sums to zero.

    `bands` holds the mean squared cosine coefficient in each band, which is about 1 for independent
    terms. `terms` is the number of terms that carry a series' variance, and `squares` their sum of
    squares. `repeats` is the number of independent series that a pooled spectrum is worth.
    """

    bands: Floats
    terms: Floats
    squares: Floats
    repeats: float = 1

    @classmethod
    def of(cls, series: Floats) -> "Spectrum":
        found = cls(np.empty((len(series), len(BANDS))), *np.empty((2, len(series))))
        for start in range(0, len(series), SERIES_AT_A_TIME):
            part = slice(start, start + SERIES_AT_A_TIME)
            power, found.terms[part], found.squares[part] = cosine_power(series[part])
            found.bands[part] = power @ band_means()
        return found

    @classmethod
    def pooled(cls, series: Floats) -> "Spectrum":
        """Return the mean spectrum of some series, or of a sample of them if there are many."""
        step = 1 + len(series) // SERIES_AT_A_TIME
        power, terms, _ = cosine_power(series[::step])
        if not (usable := terms >= LEAST_TERMS).any():
            return cls(np.ones((1, len(BANDS))), np.zeros(1), np.ones(1))
        mean = power[usable].mean(axis=0)
        # For two independent means of r squared normals, this has the expectation 1 / (r + 1).
        roughness = np.mean((np.diff(mean) / (mean[1:] + mean[:-1] + 1e-12)) ** 2)
        repeats = np.clip(1 / (roughness + 1e-12) - 1, 1, min(usable.sum(), MOST_REPEATS))
        typical = terms[usable].mean(keepdims=True)
        return cls(mean[None] @ band_means(), typical, np.ones(1), float(repeats))

    def independence_pvalues(self) -> Floats:
        """Test whether any band has more power than independent terms would give it.

        The cube root of a mean square is nearly normal (Wilson and Hilferty, 1931).
        """
        from scipy.special import ndtr

        shares = BANDS / np.maximum(self.terms[:, None], 1)
        variances = 2 / (9 * BANDS * self.repeats) * np.maximum(1 - shares, 0.5)
        z = (np.cbrt(self.bands) - 1 + variances) / np.sqrt(variances)
        usable = (shares <= 0.5) & (self.terms[:, None] >= LEAST_TERMS)
        return np.minimum(1, len(BANDS) * ndtr(-z.max(axis=1, where=usable, initial=-np.inf)))

    def allowance(self, level: float, lowest_only: bool = False) -> Allowance:
        """Allow for the dependence of each series whose p-value of independence is below `level`.

        The estimate uses half of the widest band that looks flat, since a slope too gentle to be
        seen would still bias it. With `lowest_only`, it uses the narrowest band in any case.
        """
        from scipy.special import fdtri

        found = Allowance(np.ones(len(self.terms)), np.full(len(self.terms), np.inf))
        if not (dependent := (self.independence_pvalues() < level) & (self.terms > 0)).any():
            return found
        bands, sizes = self.bands[dependent, 1:], BANDS[1:]
        chosen, is_flat = np.zeros(len(bands), np.intp), np.full(len(bands), not lowest_only)
        for band in range(1, len(sizes)):
            lower, rest = sizes[:band], sizes[band] - sizes[:band]
            above = (sizes[band] * bands[:, band, None] - lower * bands[:, :band]) / rest
            critical = fdtri(self.repeats * lower, self.repeats * rest, 1 - SLOPED)
            is_flat &= np.all(bands[:, :band] <= critical * above, axis=1)
            is_flat &= sizes[band] <= self.terms[dependent]
            chosen[is_flat] = band - 1
        power = bands[np.arange(len(bands)), chosen]
        rise = np.maximum(1, power / np.maximum(bands[:, -1], 1e-12))
        found.inflation[dependent] = np.maximum(1, power * rise**EXTRAPOLATED)
        found.freedom[dependent] = self.repeats * sizes[chosen]
        return found


def cosine_power(series: Floats) -> tuple[Floats, Floats, Floats]:
    """Return the squared coefficients, and the fields `terms` and `squares` of a `Spectrum`.

    The series is first summed over stretches of equal variance. So missing rows, rows without
    weight and changes of scale are not mistaken for dependence.
    """
    sums, squares, fourth_powers = stretch_sums(series, STRETCHES)
    scale = np.where(squares > 0, squares, np.inf)[:, None]
    # The 3 is the kurtosis of the normal law, so that n normal terms count as n.
    terms = 3 * np.nan_to_num(squares) ** 2 / np.where(fourth_powers > 0, fourth_powers, np.inf)
    return (sums @ cosines()) ** 2 / scale, np.minimum(terms, series.shape[1]), squares


@cache
def cosines() -> Floats:
    times = (np.arange(STRETCHES) + 0.5) / STRETCHES
    return np.sqrt(2) * np.cos(np.pi * np.outer(times, np.arange(1, STRETCHES)))


@cache
def band_means() -> Floats:
    return (np.arange(1, STRETCHES)[:, None] <= BANDS) / BANDS


def allowed_sizes(
    sizes: Floats, series: Floats, level: float, own_level: float
) -> tuple[Floats, Floats]:
    """Shrink the standardised sums of some series to the z-scores that allow for their dependence.

    Also return the inflation of each. The largest of many z-scores would be one whose dependence
    was missed by chance, so all share the allowance of their pooled spectrum. A series whose own
    p-value is below `own_level` gets its own allowance, if that is the larger.
    """
    from scipy.special import ndtri, stdtr

    allowed, inflations = sizes, np.ones(len(sizes))
    shared, own = (
        Spectrum.pooled(series).allowance(level),
        Spectrum.of(series).allowance(own_level),
    )
    for inflation, freedom in (shared, own):
        if (dependent := np.isfinite(freedom)).any():
            z = -ndtri(stdtr(freedom, -sizes / np.sqrt(inflation)))
            allowed = np.where(dependent, np.minimum(allowed, z), allowed)
            inflations = np.maximum(inflations, inflation)
    return allowed, inflations
