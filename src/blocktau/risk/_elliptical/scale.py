"""The scale of a book's loss. It needs no inverse, and so no repair that serves one."""

from numbers import Real
from typing import Any

import numpy as np

from blocktau._engine import ROUNDING, Columns
from blocktau._types import Floats
from blocktau.risk._book.arguments import aligned_matrix

# Averaging may move a scale by noise: three standard errors, or a tenth if that is more.
STANDARD_ERRORS, LEAST_MISFIT = 3, 0.1


def scale_of(exposures: Floats, correlation: Floats) -> float:
    """sqrt(e' C e), for amounts times volatilities e."""
    return max(0.0, float(exposures @ correlation @ exposures)) ** 0.5


def without_negative_variance(correlation: Floats) -> Floats:
    """Negative eigenvalues are noise, so each counts by its size. The others stay as they are."""
    eigenvalues, vectors = np.linalg.eigh(correlation)
    negative = vectors[:, eigenvalues < 0]
    mended = correlation - 2 * (negative * eigenvalues[eigenvalues < 0]) @ negative.T
    roots = np.sqrt(mended.diagonal())
    return mended / roots / roots[:, None]


def averaged_if_it_fits(exposures: Floats, averaged: Floats, plain: Floats, days: float) -> Floats:
    """The averaged tau matrix; or the plain one, if averaging hides a pair that the book rests on.

    That is the case if the book's scales under the two matrices differ by more than noise.
    """
    scales = [scale_of(exposures, np.sin(np.pi / 2 * tau)) for tau in (averaged, plain)]
    allowed = 1 + max(LEAST_MISFIT, STANDARD_ERRORS / (2 * days) ** 0.5)
    misfits = not np.isnan(plain).any() and max(scales) > allowed * min(scales)
    return plain if misfits else averaged


def stressed_correlation(correlation: Any, columns: Columns) -> Floats:
    """A correlation matrix from the caller's, or from one number for every pair."""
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
