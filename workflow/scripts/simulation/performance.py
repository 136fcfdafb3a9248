"""Performance measures, each with its Monte Carlo standard error.

Every measure is a mean of one term a replication, so its error is the spread of those terms. They
also give the errors of integrals over z and of ratios, where replications are shared.
"""

from typing import NamedTuple

import numpy as np

from blocktau._types import Floats


class Measure(NamedTuple):
    """A value, and each replication's share in its error along a last axis."""

    value: Floats
    shares: Floats

    @property
    def se(self) -> Floats:
        return np.sqrt(np.sum(self.shares**2, axis=-1))

    def with_integral(self) -> "Measure":
        """For (estimators, points): one more point, which is the mean over the others."""
        value, shares = (np.concatenate([x, x.mean(axis=1, keepdims=True)], axis=1) for x in self)
        return Measure(value, shares)


def mean_of(terms: Floats) -> Measure:
    """The mean over the last axis, of the terms that are defined. It takes two."""
    defined = ~np.isnan(terms)
    count = defined.sum(axis=-1, keepdims=True).astype(np.float64)
    count[count < 2] = np.nan
    value = np.nansum(terms, axis=-1, keepdims=True) / count
    return Measure(
        value[..., 0], np.where(defined, terms - value, 0) / np.sqrt(count * (count - 1))
    )


def measures(errors: Floats) -> dict[str, Measure]:
    """`errors` are estimates less the truth: (estimators, points, replications)."""
    bias = mean_of(errors)
    count = np.maximum(2, np.sum(~np.isnan(errors), axis=-1, keepdims=True))
    variance = mean_of((errors - bias.value[..., None]) ** 2 * count / (count - 1))
    return {"bias": bias, "variance": variance, "mse": mean_of(errors**2)}


def log_ratio(measure: Measure, top: int, bottom: int) -> Measure:
    """Of two estimators on the same samples."""
    with np.errstate(divide="ignore", invalid="ignore"):
        relative = measure.shares[[top, bottom]] / measure.value[[top, bottom], :, None]
        return Measure(
            np.log(measure.value[top] / measure.value[bottom]), relative[0] - relative[1]
        )


def difference(measure: Measure, top: int, bottom: int) -> Measure:
    return Measure(*(x[top] - x[bottom] for x in measure))
