"""The library's default correlation matrix, and the rivals with which it is compared."""

import numpy as np
from scipy.special import ndtri
from scipy.stats import rankdata
from sklearn.covariance import ledoit_wolf

from blocktau._types import Floats
from blocktau.correlation import tau_to_correlation
from blocktau.estimators import average_blocks, kendall_matrix, shrunk_correlation
from scripts.article.sample import unit_diagonal, usual_groups
from scripts.supplement.nonlinear_shrinkage import nonlinear_shrinkage

FACTORS = 5
# With no more columns than factors, this keeps the factor model invertible.
LEAST_UNIQUENESS = 0.01
DEFAULT, LINEAR = "default", "linear shrinkage of scores"


def normal_scores(returns: Floats) -> Floats:
    """Each column's ranks on the normal scale. A gap gets the median, 0."""
    ranks = rankdata(returns, axis=0, nan_policy="omit")
    return np.nan_to_num(ndtri(ranks / (1 + np.sum(~np.isnan(returns), axis=0))))


def principal_factors(scores: Floats) -> Floats:
    eigenvalues, vectors = np.linalg.eigh(np.corrcoef(scores.T))
    common = vectors[:, -FACTORS:] * eigenvalues[-FACTORS:] @ vectors[:, -FACTORS:].T
    return unit_diagonal(common + np.diag(np.maximum(1 - common.diagonal(), LEAST_UNIQUENESS)))


def rival_matrices(window: Floats) -> dict[str, Floats]:
    """All are made from ranks, so that none gains or loses by the outliers of returns."""
    tau, scores, days = kendall_matrix(window), normal_scores(window), len(window)
    groups = usual_groups(tau)
    return {
        DEFAULT: shrunk_correlation(window),
        "default, groups": shrunk_correlation(window, groups),
        "repaired sine": tau_to_correlation(tau, n_obs=days),
        "repaired sine, block": tau_to_correlation(average_blocks(tau, groups), n_obs=days),
        "tau": tau,
        LINEAR: unit_diagonal(ledoit_wolf(scores)[0]),
        "nonlinear shrinkage of scores": unit_diagonal(nonlinear_shrinkage(scores)),
        "five factors": principal_factors(scores),
    }
