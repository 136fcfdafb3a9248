"""Performance measures, each with its Monte Carlo standard error.

Every measure is a mean of one term per replication, so its standard error follows from the spread
of those terms. The terms also give the standard errors of integrals over z and of ratios, whose
parts share replications.
"""

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from blocktau._types import Floats


class Measure(NamedTuple):
    """An estimate. The last axis of `shares` holds each replication's share in its error."""

    value: Floats
    shares: Floats

    @property
    def squared_error(self) -> Floats:
        return np.einsum("...r,...r->...", self.shares, self.shares)

    @property
    def se(self) -> Floats:
        return np.sqrt(self.squared_error)

    def over_points(self) -> "Measure":
        """Return the mean over the points. `value` is (estimators, points)."""
        return Measure(*(x.mean(axis=1, keepdims=True) for x in self))

    def with_integral(self) -> "Measure":
        """Append the mean over the points as one more point."""
        parts = zip(self, self.over_points(), strict=True)
        return Measure(*(np.concatenate(both, axis=1) for both in parts))


class Moments(NamedTuple):
    """The number of defined errors, their mean, and their sum of squares about that mean."""

    number: Floats
    mean: Floats
    squares: Floats

    @classmethod
    def of(cls, chunks: Iterable[Floats]) -> "Moments":
        """Join chunks of replications, by the update of Chan, Golub and LeVeque."""
        number = mean = squares = np.zeros(())
        for errors in chunks:
            count = np.sum(~np.isnan(errors), axis=-1)
            own = np.nansum(errors, axis=-1) / np.maximum(1, count)
            share, gap = count / np.maximum(1, number + count), own - mean
            squares = squares + np.nansum((errors - own[..., None]) ** 2, axis=-1)
            squares = squares + gap**2 * number * share
            number, mean = number + count, mean + gap * share
        return cls(number, mean, squares)


def measures(errors: Floats, moments: Moments | None = None) -> dict[str, Measure]:
    """Return the bias, variance and MSE. Each is NaN for fewer than two defined errors.

    `errors` holds estimate minus true value, with shape (estimators, points, replications). If it
    is only a chunk of the replications, `moments` are those of all, and the shares are the chunk's.
    """
    number, mean, squares = (x[..., None] for x in moments or Moments.of([errors]))
    n, is_defined = np.where(number < 2, np.nan, number), ~np.isnan(errors)
    centred, unit = errors - mean, 1 / np.sqrt(n * (n - 1))
    variance, mse = squares / (n - 1), squares / n + mean**2
    found = {
        "bias": (mean + 0 * n, centred),
        "variance": (variance, centred**2 * (n / (n - 1)) - variance),
        "mse": (mse, errors**2 - mse),
    }
    return {
        name: Measure(value[..., 0], np.where(is_defined, deviations, 0) * unit)
        for name, (value, deviations) in found.items()
    }


class Total(NamedTuple):
    """The number of defined terms, and their sum."""

    number: Any = 0
    total: Any = 0

    def plus(self, terms: Floats) -> "Total":
        number = self.number + np.sum(~np.isnan(terms), axis=-1)
        return Total(number, self.total + np.nansum(terms, axis=-1))

    def mean_with_shares(self, terms: Floats) -> Measure:
        """Return the mean of all terms, with the shares of these. It needs two defined terms."""
        n = np.where(self.number < 2, np.nan, self.number)[..., None]
        mean = self.total[..., None] / n
        with np.errstate(invalid="ignore"):  # an interval may be infinitely long
            deviations = np.where(np.isnan(terms), 0, terms - mean)
        return Measure(mean[..., 0], deviations / np.sqrt(n * (n - 1)))


def log_ratio(measure: Measure, top: int, bottom: int) -> Measure:
    """Return the log ratio of a measure between two estimators, which share their samples."""
    with np.errstate(divide="ignore", invalid="ignore"):
        relative = measure.shares[[top, bottom]] / measure.value[[top, bottom], :, None]
        return Measure(
            np.log(measure.value[top] / measure.value[bottom]), relative[0] - relative[1]
        )


def difference(measure: Measure, top: int, bottom: int) -> Measure:
    with np.errstate(invalid="ignore"):
        return Measure(*(x[top] - x[bottom] for x in measure))
