"""The standard deviation of a portfolio's loss.

It inverts no matrix, so it does not need the repair that makes an inverse stable.
"""

from numbers import Real
from typing import Any

import numpy as np

from blocktau._inputs import ROUNDING, Columns
from blocktau._types import Floats
from blocktau.risk._arguments import aligned_matrix

# Averaging may change the standard deviation by sampling noise alone. The allowance is three
# standard errors, or 10% if that is more.
STANDARD_ERRORS, LEAST_MISFIT = 3, 0.1


def scale_of(exposures: Floats, correlation: Floats) -> float:
    """Return sqrt(e' C e), where the exposures e are the amounts times the volatilities."""
    return max(0.0, float(exposures @ correlation @ exposures)) ** 0.5


def without_negative_variance(correlation: Floats) -> Floats:
    """Make a correlation matrix positive semidefinite.

    Negative eigenvalues are noise, so each is replaced by its absolute value. The diagonal is then
    rescaled to ones.
    """
    eigenvalues, vectors = np.linalg.eigh(correlation)
    negative = vectors[:, eigenvalues < 0]
    mended = correlation - 2 * (negative * eigenvalues[eigenvalues < 0]) @ negative.T
    roots = np.sqrt(mended.diagonal())
    return mended / roots / roots[:, None]


def misfits(exposures: Floats, averaged: Floats, plain: Floats, days: float) -> bool:
    """Whether the correlations from averaged taus distort a portfolio's risk.

    They do if its standard deviations under them and under the plain ones differ by more than
    sampling noise, as when averaging hides a correlation on which the portfolio depends.
    """
    scales = [scale_of(exposures, correlation) for correlation in (averaged, plain)]
    allowed = 1 + max(LEAST_MISFIT, STANDARD_ERRORS / (2 * days) ** 0.5)
    return not np.isnan(plain).any() and max(scales) > allowed * min(scales)


def averaged_if_it_fits(exposures: Floats, averaged: Floats, plain: Floats, days: float) -> Floats:
    """Return the averaged tau matrix, or the plain one if averaging `misfits` the portfolio."""
    first, second = (np.sin(np.pi / 2 * tau) for tau in (averaged, plain))
    return plain if misfits(exposures, first, second, days) else averaged


def shrunk_as_far_as_it_fits(
    exposures: Floats, shrunk: Floats, plain: Floats, days: float
) -> Floats:
    """Move from the shrunk matrix to the plain one as they disagree on a portfolio's scale.

    The plain matrix is noisy, but has little bias for a portfolio that was not chosen with it.
    Shrinkage can hide how well an index hedges its members. The move starts at a difference of two
    standard errors, and is complete at four.
    """
    smaller, larger = sorted(scale_of(exposures, matrix) for matrix in (shrunk, plain))
    if smaller == 0:
        return plain if larger else shrunk
    standard_errors = np.log(larger / smaller) * np.sqrt(2 * days)
    return shrunk + float(np.interp(standard_errors, [2, 4], [0, 1])) * (plain - shrunk)


def stressed_correlation(correlation: Any, columns: Columns) -> Floats:
    """Build a valid correlation matrix from a given matrix, or from one number for every pair."""
    if isinstance(correlation, Real):
        lowest = -1 / max(1, columns.p - 1)
        if not lowest <= float(correlation) <= 1:
            raise ValueError(
                f"{columns.p} assets can all have a correlation from {lowest:.3g} to 1, not "
                f"{correlation!r}."
            )
        return np.where(np.eye(columns.p), 1.0, float(correlation))
    matrix = aligned_matrix(correlation, columns, "correlation")
    errors = np.abs(matrix - matrix.T), np.abs(matrix.diagonal() - 1), np.abs(matrix) - 1
    if not all((error <= ROUNDING).all() for error in errors):
        raise ValueError("correlation must be symmetric, within [-1, 1], and 1 on its diagonal.")
    return without_negative_variance(matrix)
