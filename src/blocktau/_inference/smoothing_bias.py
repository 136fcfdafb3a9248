"""Removes the bias of smoothing from the centre of a confidence band.

A kernel estimate is a local mean. It is biased where the rows lie to one side of the point, as at
an edge, and where the curve bends. The intercept of a local polynomial is not, and it is the same
mean with each row's weight multiplied by a factor. The jackknife terms say how far those factors
move tau. The band then takes the error of the corrected estimate, which includes the error of the
correction (Calonico, Cattaneo and Farrell, 2018).
"""

from itertools import combinations_with_replacement
from typing import NamedTuple

import numpy as np

from blocktau._inputs import Window
from blocktau._types import Floats, Indices


class Corrected(NamedTuple):
    """The (blocks, points) biases, and the jackknife terms of the estimates less those biases.

    `freedom` holds each point's degrees of freedom, which are few if a few rows dominate.
    """

    bias: Floats
    terms: Floats
    freedom: Floats


class Regression(NamedTuple):
    """A weighted polynomial regression around one point.

    `weights` sum to 1. `powers` are the centred regressors of each row, and `inverse` is the
    inverse of their covariance matrix. `offset` is their mean, less their value at the point.
    """

    weights: Floats
    powers: Floats
    inverse: Floats
    offset: Floats

    @property
    def factors(self) -> Floats:
        """The factor on each row's weight that turns the local mean into the intercept."""
        return 1 - self.powers @ (self.inverse @ self.offset)


class LocalFit(NamedTuple):
    """A polynomial of some degree in the (n, d) covariate, around each of the points."""

    z: Floats
    points: Floats
    degree: int

    def regression(self, point: int, rows: Indices, weights: Floats) -> Regression:
        weights = weights / weights.sum()
        distances = self.z[rows] - self.points[point]
        distances /= np.maximum(np.abs(distances).max(axis=0), np.finfo(float).tiny)
        powers = np.column_stack(
            [
                distances[:, dimensions].prod(axis=1)
                for degree in range(1, self.degree + 1)
                for dimensions in combinations_with_replacement(range(self.z.shape[1]), degree)
            ]
        )
        offset = weights @ powers
        powers -= offset
        # A power that does not vary in the window, as with a discrete covariate, is left out.
        variances, axes = np.linalg.eigh(powers.T * weights @ powers)
        varies = variances > 1e-10 * weights @ (powers + offset)[:, 0] ** 2 + 1e-20
        inverse = axes[:, varies] / variances[varies] @ axes[:, varies].T
        return Regression(weights, powers, inverse, offset)

    def equivalent(self, point: int, window: Window) -> Floats:
        """Return the weights with which the corrected estimate at a point is a mean."""
        fit = self.regression(point, window.rows, window.weights[0])
        return fit.weights * fit.factors

    def correct(self, terms: Floats, points: slice, rows: Indices, weights: Floats) -> Corrected:
        """`terms` has the shape (blocks, points, rows), and `weights` the shape (points, rows)."""
        found = Corrected(np.zeros(terms.shape[:2]), np.zeros(terms.shape), np.ones(len(weights)))
        for place, own in enumerate(weights):
            if len(inside := np.flatnonzero(own)) < 2:
                continue
            fit = self.regression(points.start + place, rows[inside], own[inside])
            slopes = terms[:, place, inside] @ fit.powers @ fit.inverse
            found.bias[:, place] = slopes @ fit.offset
            residuals = terms[:, place, inside] - slopes @ fit.powers.T * fit.weights
            leverages = fit.weights * np.sum(fit.powers @ fit.inverse * fit.powers, axis=1)
            found.terms[:, place, inside] = (
                residuals * fit.factors / np.sqrt(1 - leverages.clip(0, 0.9))
            )
            squares = (fit.weights * fit.factors) ** 2
            found.freedom[place] = squares.sum() ** 2 / (squares @ squares)  # Satterthwaite's
        return found
