"""Each library's way to a tau matrix, from an array with a row an observation."""

from collections.abc import Callable
from importlib import import_module
from itertools import combinations
from typing import Any

import numpy as np

from blocktau._types import Floats

Call = Callable[[], Any]
POINTS, GROUPS = np.linspace(0, 1, 11), 4
BANDWIDTHS = {"conditional": 0.5, "narrow": 0.1}


def looped(X: Floats, tau: Callable[[Floats, Floats], Any]) -> Floats:
    columns, matrix = X.T.copy(), np.eye(X.shape[1])
    for a, b in combinations(range(len(columns)), 2):
        matrix[a, b] = matrix[b, a] = tau(columns[a], columns[b])
    return matrix


def covariate(X: Floats) -> Floats:
    return np.random.default_rng(0).random(len(X))


def at_each_point(X: Floats, work: str, estimate: Callable[[Floats], Floats]) -> Call:
    """`estimate` gets Epanechnikov's weights, which are negative outside the window."""
    z, bandwidth = covariate(X), BANDWIDTHS[work]
    return lambda: np.array([estimate(1 - ((z - point) / bandwidth) ** 2) for point in POINTS])


def blocktau_call(X: Floats, work: str, threads: int) -> Call:
    from blocktau.estimators import (
        conditional_kendall_matrix,
        intergroup_tau,
        kendall_matrix,
        top_pairs,
    )
    from blocktau.structure import find_groups

    z, groups = covariate(X), np.arange(X.shape[1]) % GROUPS
    if bandwidth := BANDWIDTHS.get(work):
        return lambda: conditional_kendall_matrix(X, z, POINTS, bandwidth=bandwidth, n_jobs=threads)
    if work == "top":
        import_module("pandas")  # the result needs it, but its import is no part of the work
        return lambda: top_pairs(X, 10, n_jobs=threads)["tau"].to_numpy()
    if work == "groups":
        return lambda: find_groups(X, n_jobs=threads).astype(np.float64)
    if work in ("block", "shuffled_diag", "corrected_diag"):  # between two halves of the columns
        halves = np.arange(X.shape[1]) % 2
        return lambda: intergroup_tau(X, halves, averaging=work, rng=0, n_jobs=threads).between
    if work == "block means":
        return lambda: intergroup_tau(X, groups, n_jobs=threads).tau
    return lambda: kendall_matrix(X, n_jobs=threads)


def pandas_call(X: Floats, work: str, threads: int) -> Call:
    import pandas as pd

    frame = pd.DataFrame(X)
    return lambda: frame.corr("kendall").to_numpy()


def scipy_call(X: Floats, work: str, threads: int) -> Call:
    from scipy.stats import kendalltau

    if X.shape[1] == 2:  # one pair needs no loop, so SciPy is not charged for one
        x, y = X.T.copy()
        return lambda: kendalltau(x, y).statistic
    return lambda: looped(X, lambda x, y: kendalltau(x, y).statistic)


def wdm_call(X: Floats, work: str, threads: int) -> Call:
    from pyvinecopulib.utils import wdm

    if work != "conditional":
        return lambda: looped(X, lambda x, y: wdm(x, y, "kendall"))

    def at(weights: Floats) -> Floats:
        inside = weights > 0  # dropping the other rows first is the fastest use of it
        kept = weights[inside]
        return looped(X[inside], lambda x, y: wdm(x, y, "kendall", kept))

    return at_each_point(X, work, at)


def sign_product(X: Floats) -> Floats:
    """S.T @ S, where S has the signs of the differences of the rows. Without gaps."""
    # Ranks survive single precision, and clipping their differences is quicker than np.sign.
    (n, p), order = X.shape, np.argsort(X, axis=0)
    rises = np.diff(np.take_along_axis(X, order, 0), axis=0, prepend=-np.inf) > 0
    values = np.empty((n, p), np.float32)
    np.put_along_axis(values, order, rises.cumsum(axis=0), 0)
    signs, total, filled = np.empty((n + max(2048, 2**18 // p), p), np.float32), np.zeros((p, p)), 0
    for lag in range(1, n):
        part = signs[filled : (filled := filled + n - lag)]
        np.subtract(values[lag:], values[:-lag], out=part).clip(-1, 1, out=part)
        if filled + n > len(signs) or lag == n - 1:
            total += signs[:filled].T @ signs[:filled]
            filled = 0
    scale = np.sqrt(total.diagonal())
    return total / scale / scale[:, None]


def weighted_sign_product(X: Floats, weights: Floats) -> Floats:
    first, second = np.triu_indices(len(X), 1)
    signs = np.sign(X[first] - X[second])
    signs *= (roots := np.sqrt(weights[first] * weights[second]))[:, None]
    product: Floats = signs.T @ signs / (roots @ roots)
    return product


def one_hot_tables(X: Floats) -> Floats:
    """For whole numbers from 0: every pair's table as a product of indicators, and then tau-b."""
    (n, p), levels = X.shape, int(X.max()) + 1
    hot = (X[:, :, None] == np.arange(levels)).reshape(n, -1).astype(np.float32)
    tables = (hot.T @ hot).astype(np.float64).reshape(p, levels, p, levels).swapaxes(1, 2)
    signs = np.sign(np.subtract.outer(np.arange(levels), np.arange(levels)))
    flat = tables.reshape(p * p, -1)
    scores = np.vecdot(flat @ np.kron(signs, signs), flat).reshape(p, p)
    scale = np.sqrt(scores.diagonal())
    taus: Floats = scores / scale / scale[:, None]
    return taus


def numpy_call(X: Floats, work: str, threads: int) -> Call:
    if work == "tables":
        return lambda: one_hot_tables(X)
    if work == "corrcoef":  # which equals tau-b for columns of 0 and 1
        return lambda: np.corrcoef(X, rowvar=False)
    if work in BANDWIDTHS:
        return at_each_point(X, work, lambda w: weighted_sign_product(X[w > 0], w[w > 0]))
    return lambda: sign_product(X)


CALLS = {
    "blocktau": blocktau_call,
    "NumPy": numpy_call,
    "pandas": pandas_call,
    "SciPy": scipy_call,
    "wdm": wdm_call,
}
