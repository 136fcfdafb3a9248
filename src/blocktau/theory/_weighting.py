"""The covariance of the sample taus of some pairs, and the best way to weigh them."""

import numpy as np

from blocktau._types import Floats
from blocktau.theory._concordances import Concordances


def pair_covariance(concordances: Concordances, n: int | None = None) -> Floats:
    """Compute the covariance matrix of the sample taus of N pairs of columns.

    Args:
        concordances: P, Q and S of the `quadruples` of those pairs.
        n: The number of observations. Without it, the result is the limit of n times the
            covariance.

    Returns:
        An N x N array.

    Examples:
        >>> import numpy as np, blocktau as bt
        >>> independent = bt.theory.gaussian_concordances(np.eye(2), bt.theory.quadruples([(0, 1)]))
        >>> bt.theory.pair_covariance(independent).round(4)
        array([[0.4444]])
    """
    P, Q, S = (values.mean(axis=0) for values in concordances)
    flat = 16 * (Q - S) if n is None else 8 * (2 * (n - 2) * (Q - S) + P - S) / (n * (n - 1))
    return flat.reshape(2 * [round(len(flat) ** 0.5)])


def best_weights(covariance: Floats) -> Floats:
    """Find the weighted mean of sample taus that has the least variance.

    Args:
        covariance: The N x N covariance matrix of the taus.

    Returns:
        N weights that sum to 1. Some may be negative.

    Examples:
        >>> import numpy as np, blocktau as bt
        >>> bt.theory.best_weights(np.diag([1.0, 3.0]))
        array([0.75, 0.25])
    """
    weights = np.linalg.lstsq(covariance, np.ones(len(covariance)))[0]
    return weights / weights.sum()
