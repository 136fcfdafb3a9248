"""How far a simulated variance lies from a formula, in standard errors."""

from typing import Any

import numpy as np
from scipy.special import ndtri


def relative_gap(
    simulated: Any, simulated_se: Any, formula: Any, formula_se: Any
) -> tuple[Any, Any]:
    """simulated / formula - 1, and its error if the formula is right.

    A variance that comes out low also gets too small an error, so that error is scaled up.
    """
    size = np.abs(formula)
    error = np.hypot(simulated_se * np.maximum(1, size / simulated), formula_se)
    return (simulated - formula) / size, error / size


def critical_z(comparisons: int, level: float) -> float:
    """Two-sided, with Bonferroni's allowance for the number of comparisons."""
    return float(-ndtri(level / 2 / comparisons))
