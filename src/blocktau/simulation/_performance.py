"""Performance measures, each with its Monte Carlo standard error.

Every measure is a mean of one term per replication, so its standard error follows from the spread
of those terms. The terms also give the standard errors of integrals over z and of ratios, whose
parts share replications.
"""

from collections.abc import Iterable
from typing import NamedTuple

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

    def with_integral(self) -> "Measure":
        """Append the mean over the grid points as one more point.

        `value` is (estimators, points).
        """
        value, shares = (np.concatenate([x, x.mean(axis=1, keepdims=True)], axis=1) for x in self)
        return Measure(value, shares)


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


def log_ratio(measure: Measure, top: int, bottom: int) -> Measure:
    """Return the log ratio of a measure between two estimators, which share their samples."""
    with np.errstate(divide="ignore", invalid="ignore"):
        relative = measure.shares[[top, bottom]] / measure.value[[top, bottom], :, None]
        return Measure(
            np.log(measure.value[top] / measure.value[bottom]), relative[0] - relative[1]
        )


def difference(measure: Measure, top: int, bottom: int) -> Measure:
    return Measure(*(x[top] - x[bottom] for x in measure))
