"""Shrinks sin(pi tau / 2) towards a smooth target, and keeps what lies far beyond noise."""

from typing import Any

import numpy as np

from blocktau._inputs import (
    Columns,
    Grouping,
    Groups,
    Labelling,
    is_pandas,
    rows_like_columns,
    symmetrised,
)
from blocktau._types import DataFrame, Flags, Floats, Indices, Returns
from blocktau.correlation._repair import LEAST_LEVEL, above_floor
from blocktau.correlation._target import NOISE, Sample, factor_target, with_blocks
from blocktau.correlation._transform import tau_to_correlation

# n times the variance that ranks add to a residual, however little the factors leave.
RANK_NOISE = 0.1
# The prior has under a dozen weights, which this many residuals and steps settle.
MOST_RESIDUALS, STEPS = 20_000, 50
# A floor at the level 1 would lie above many a true matrix, and weaken its close pairs.
MOST_LEVEL = 0.75
ROUNDS = 2


@Returns[DataFrame, Floats]()
def shrunk_from_tau(tau: Any, n_obs: Any, groups: Groups | None = None) -> Any:
    """Compute the estimate of `shrunk_correlation` from a tau matrix that you already have.

    Args:
        tau: A p x p tau matrix that is neither averaged nor shrunk. NaN marks a pair without a tau.
        n_obs: The number of observations behind the taus: one number, or a p x p matrix like `tau`.
            For weighted rows, give the effective number.
        groups: The group of each column: a sequence of labels, or a mapping from column name to
            label.

    Returns:
        A positive definite correlation matrix, as a DataFrame for a DataFrame and as an array
        otherwise. A column that is NaN throughout, as a constant one is, stays so.

    Raises:
        ValueError: If `tau` is no tau matrix, if `n_obs` is under 2, or if the columns fall into
            sets that have no tau between them.

    Examples:
        >>> import blocktau as bt
        >>> tau = [[1, 0.5, 0.02], [0.5, 1, -0.03], [0.02, -0.03, 1]]
        >>> bt.correlation.shrunk_from_tau(tau, n_obs=100).round(2)
        array([[ 1.  ,  0.69,  0.01],
               [ 0.69,  1.  , -0.02],
               [ 0.01, -0.02,  1.  ]])
    """
    tau = rows_like_columns(tau)
    labels = tau.columns if is_pandas(tau, "DataFrame") else None
    sine = tau_to_correlation(symmetrised(np.asarray(tau, np.float64)), repair=False)
    columns, is_known = Columns(len(sine), labels), ~np.isnan(sine)
    np.fill_diagonal(is_known, False)
    if labels is not None and is_pandas(n_obs, "DataFrame"):
        n_obs = n_obs.reindex(index=labels, columns=labels)
    counts = checked_counts(n_obs, is_known)
    codes = np.zeros(columns.p, np.intp) if groups is None else Grouping.of(groups, columns).codes

    correlation = np.full_like(sine, np.nan)
    np.fill_diagonal(correlation, sine.diagonal())
    has_tau = np.asarray(is_known.any(axis=1))
    require_connected(is_known, has_tau | ~np.isnan(sine.diagonal()), columns)
    if has_tau.any():
        inner = np.ix_(has_tau, has_tau)
        own_codes = np.unique(codes[has_tau], return_inverse=True)[1]
        correlation[inner] = estimate(Sample(sine[inner], counts[inner]), own_codes)
    return Labelling(labels)(correlation[None])


def checked_counts(n_obs: Any, is_known: Flags) -> Floats:
    """Return the number of rows behind each known tau, and zero elsewhere."""
    given = np.asarray(n_obs, np.float64)
    if given.shape not in ((), is_known.shape):
        raise ValueError(f"n_obs must be a number or match tau, but its shape is {given.shape}.")
    counts = np.where(is_known, given, 0)
    if not np.all(np.isfinite(counts) & (counts >= 2), where=is_known):
        raise ValueError("n_obs must be a finite number of at least 2 for each tau.")
    return counts


def require_connected(is_known: Flags, varies: Flags, columns: Columns) -> None:
    """Refuse columns whose correlation with the others no chain of taus says anything about."""
    reached = np.arange(columns.p) == varies.argmax()
    while (new := is_known[reached].any(axis=0) & ~reached).any():
        reached |= new
    if (rest := varies & ~reached).any():
        raise ValueError(
            f"There is no tau between {columns.describe(np.flatnonzero(reached))} and "
            f"{columns.describe(np.flatnonzero(rest))}, since they share too few rows. Estimate "
            "the two sets apart."
        )


def estimate(sample: Sample, codes: Indices) -> Floats:
    target = factor_target(sample)
    if codes.any():
        target = with_blocks(sample, target, codes)

    pairs = first, second = np.nonzero(np.triu(sample.is_known))
    sine, rows = sample.sine[pairs], sample.counts[pairs]
    residuals = sine - target.matrix[pairs]
    # A correlation near 1 is known precisely, whatever the target says of its pair.
    own_noise = NOISE * (1 - sine**2 + (4 / rows) ** 2) ** 2
    variances = np.minimum(NOISE * target.residual_noise[pairs] + RANK_NOISE, own_noise) / rows
    scales = target.uniqueness[first] * target.uniqueness[second]
    within = codes[first] == codes[second]
    for kind in (within, ~within):
        if kind.any():
            squares, noise = residuals[kind] ** 2 / scales[kind], variances[kind] / scales[kind]
            residuals[kind] *= shares_kept(squares, noise, sample.rows)

    shrunk = np.triu(target.matrix, 1)
    shrunk[pairs] += residuals
    shrunk = np.clip(shrunk + shrunk.T + np.eye(sample.p), -1, 1)
    shrunk = above_floor(shrunk, min(sample.noise_edge, MOST_LEVEL), ROUNDS)
    return with_tight_hedges(shrunk, sample)


def with_tight_hedges(shrunk: Floats, sample: Sample) -> Floats:
    """Move back towards the sample if some sum of columns varies far less there than noise allows.

    An index against its members is such a sum, although no single pair of them is unusual.
    """
    from scipy.linalg import eigh

    if sample.noise_edge >= 1:
        return shrunk
    # A short column is noisier than the others, and so moves less.
    change = np.minimum(1, sample.counts / sample.rows) * (sample.sine - shrunk)
    # These are the shares of their variances that some uncorrelated sums would lose by the change.
    falls = eigh(-change, shrunk, eigvals_only=True)
    fall, edge = falls.max(), max(sample.noise_edge, 2 * falls.std())
    if edge >= min(fall, 1):
        return shrunk
    evidence = min(1, 2 * (fall - edge) / (1 - edge))
    # The share that stays rises to 1 as the noise grows. A negative variance shows how wrong the
    # sample can be, so three times its size stays too.
    least_share = np.clip(max(edge**6, 3 * (fall - 1)), LEAST_LEVEL, 1)
    return np.asarray(shrunk + evidence * min(1, (1 - least_share) / fall) * change)


def shares_kept(squares: Floats, variances: Floats, rows: float) -> Floats:
    """The posterior mean of each residual, as a share of it, from its square and its variance.

    The prior is a mixture of centred normal laws, whose weights are fitted to the residuals by the
    EM algorithm (Stephens, 2017). Most residuals are noise, and a few are kept whole.
    """
    prior_variances = np.r_[0, 4.0 ** -np.arange(np.log(4 * rows) / np.log(4))][:, None]
    totals = variances + prior_variances
    log_densities = -(squares / totals + np.log(totals)) / 2
    densities = np.exp(log_densities - log_densities.max(axis=0))
    step = 1 + len(squares) // MOST_RESIDUALS
    sampled = np.ascontiguousarray(densities[:, ::step])
    weights = np.ones(len(prior_variances))
    for _ in range(STEPS):
        # One imagined residual, spread over the laws, keeps each of them possible.
        weights = weights * (sampled @ (1 / (weights @ sampled))) + 1 / len(weights)
    return np.asarray(weights @ (densities * prior_variances / totals) / (weights @ densities))
