"""Performance measures, each with its Monte Carlo standard error.

Every measure is a mean of one term per replication, so its standard error follows from the spread
of those terms. The terms also give the standard errors of integrals over z and of ratios, whose
parts share replications.
"""

from typing import NamedTuple

import numpy as np

from blocktau._types import Floats


class Measure(NamedTuple):
    """An estimate. The last axis of `shares` holds each replication's share in its error."""

    value: Floats
    shares: Floats

    @property
    def se(self) -> Floats:
        return np.sqrt(np.sum(self.shares**2, axis=-1))

    def with_integral(self) -> "Measure":
        """Append the mean over the grid points as one more point.

        `value` is (estimators, points).
        """
        value, shares = (np.concatenate([x, x.mean(axis=1, keepdims=True)], axis=1) for x in self)
        return Measure(value, shares)


def mean_of(terms: Floats) -> Measure:
    """Return the mean over the last axis, ignoring NaN. It is NaN for fewer than two terms."""
    defined = ~np.isnan(terms)
    count = defined.sum(axis=-1, keepdims=True).astype(np.float64)
    count[count < 2] = np.nan
    value = np.nansum(terms, axis=-1, keepdims=True) / count
    return Measure(
        value[..., 0], np.where(defined, terms - value, 0) / np.sqrt(count * (count - 1))
    )


def measures(errors: Floats) -> dict[str, Measure]:
    """Return the bias, variance and MSE.

    `errors` holds estimate minus true value, with shape (estimators, points, replications).
    """
    bias = mean_of(errors)
    count = np.maximum(2, np.sum(~np.isnan(errors), axis=-1, keepdims=True))
    variance = mean_of((errors - bias.value[..., None]) ** 2 * count / (count - 1))
    return {"bias": bias, "variance": variance, "mse": mean_of(errors**2)}


def log_ratio(measure: Measure, top: int, bottom: int) -> Measure:
    """Return the log ratio of a measure between two estimators, which share their samples."""
    with np.errstate(divide="ignore", invalid="ignore"):
        relative = measure.shares[[top, bottom]] / measure.value[[top, bottom], :, None]
        return Measure(
            np.log(measure.value[top] / measure.value[bottom]), relative[0] - relative[1]
        )


def difference(measure: Measure, top: int, bottom: int) -> Measure:
    return Measure(*(x[top] - x[bottom] for x in measure))
