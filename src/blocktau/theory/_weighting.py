"""The covariance of the sample taus of some pairs, and the best way to weigh them."""

import numpy as np

from blocktau._types import Floats
from blocktau.theory._concordances import Concordances


def pair_covariance(concordances: Concordances, n: int | None = None) -> Floats:
    """N x N, from P, Q and S of the `quadruples` of N pairs. Without n, the limit of n times it."""
    P, Q, S = (values.mean(axis=0) for values in concordances)
    flat = 16 * (Q - S) if n is None else 8 * (2 * (n - 2) * (Q - S) + P - S) / (n * (n - 1))
    return flat.reshape(2 * [round(len(flat) ** 0.5)])


def best_weights(covariance: Floats) -> Floats:
    """Those that sum to one and give the least variance. Some may be negative."""
    weights = np.linalg.lstsq(covariance, np.ones(len(covariance)))[0]
    return weights / weights.sum()
