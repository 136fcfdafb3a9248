"""The matrix towards which correlations are shrunk: factors, and blocks as far as they fit.

`docs/methods/correlation.md` has the formulas, under the same names.
"""

from typing import NamedTuple

import numpy as np

from blocktau._types import Flags, Floats, Indices

# n times the variance of sin(pi tau / 2) for two uncorrelated columns of Student's t with 4 degrees
# of freedom. Normal columns have 1.10, and no elliptical law has more than 2.47.
NOISE = 4 / 3
# The factors leave each column at least this share of its variance.
LEAST_UNIQUENESS = 0.05
PASSES = 2
# With this many rows, a correlation's standard error is 0.3, about as much as correlations differ.
PRIOR_ROWS = 15
# Half the log odds, 55 to 1, that a column moves with the others rather than against them.
PRIOR_SIGN = 2
TINY = 1e-30


class Sample:
    """The matrix sin(pi tau / 2), and the number of rows behind each entry off its diagonal.

    `typical` is the mean correlation, with the opposite sign for a column that moves against the
    others. A pair without a tau has no rows, and holds its typical value.
    """

    def __init__(self, sine: Floats, counts: Floats) -> None:
        self.p, self.counts, self.is_known = len(sine), counts, counts > 0
        self.lengths: Floats = counts.max(axis=1)
        known = np.nan_to_num(sine)
        mean, levels = np.average(known, weights=counts), np.average(known, axis=1, weights=counts)
        signs = np.tanh(PRIOR_SIGN + self.lengths * levels * mean / NOISE)
        self.typical: Floats = mean * np.outer(signs, signs)
        self.sine = np.where(self.is_known, sine, self.typical)
        np.fill_diagonal(self.sine, 1)
        # The typical length, which neither many short columns nor a few long ones move much.
        self.rows = float(np.exp(np.average(np.log(self.lengths), weights=self.lengths)))
        # Noise moves the eigenvalues of the residuals' matrix this far (Wigner's semicircle).
        self.noise_edge: float = 2 * (NOISE * self.p / self.rows) ** 0.5

    def steadied(self) -> Floats:
        """Pull the pairs that have fewer rows than usual towards their typical value."""
        reliability = self.counts / (self.counts + PRIOR_ROWS)
        kept = np.minimum(1, reliability * (self.rows + PRIOR_ROWS) / self.rows)
        np.fill_diagonal(kept, 1)
        return self.typical + kept * (self.sine - self.typical)


class Target(NamedTuple):
    """A smooth matrix, of which only the entries off the diagonal count.

    `uniqueness` is the share of each column's variance that the factors leave. Where the target is
    right, n times the variance of an entry's residual is NOISE times `residual_noise`.
    """

    matrix: Floats
    uniqueness: Floats
    residual_noise: Floats


def factor_target(sample: Sample) -> Target:
    """Keep the factors that stand out from noise, each shrunk by how little it does."""
    from scipy.linalg import eigh

    ratio = NOISE * sample.p / sample.rows
    # A short column is noisier, and so has less say in what the factors are.
    coverage = np.minimum(1, sample.lengths / sample.rows)
    # A pair with under half the overlap that its columns' lengths suggest leans on the last fit.
    expected = sample.rows * np.outer(coverage, coverage)
    trust = np.minimum(1, np.sqrt(2 * sample.counts / expected))
    sine, fit = sample.steadied(), sample.typical
    uniqueness = np.ones(sample.p)
    for _ in range(PASSES):
        common = fit + trust * (sine - fit)
        np.fill_diagonal(common, 1 - uniqueness)
        scales = np.sqrt(uniqueness / coverage)
        standardised = common / np.outer(scales, scales) + np.eye(sample.p)
        eigenvalues, vectors = eigh(standardised, subset_by_value=((1 + ratio**0.5) ** 2, np.inf))
        loadings = scales[:, None] * vectors * np.sqrt(shrunk_spikes(eigenvalues, ratio))
        norms = np.linalg.norm(loadings, axis=1, keepdims=True)
        loadings /= np.maximum(1, norms / np.sqrt(1 - LEAST_UNIQUENESS))
        fit = loadings @ loadings.T
        uniqueness = 1 - fit.diagonal()
    return Target(fit, uniqueness, np.outer(uniqueness, uniqueness))


def shrunk_spikes(eigenvalues: Floats, ratio: float) -> Floats:
    """The variance that each factor has along its estimated direction, for p / n = `ratio`.

    This is the shrinker of least squared error (Donoho, Gavish and Johnstone, 2018). It falls to
    zero at the edge of the noise, so a factor never enters with a jump.
    """
    shifted = eigenvalues + 1 - ratio
    spikes = (shifted + np.sqrt(np.maximum(shifted**2 - 4 * eigenvalues, 0))) / 2 - 1
    return np.maximum(spikes**2 - ratio, 0) / (spikes + ratio)


def with_blocks(sample: Sample, factors: Target, codes: Indices) -> Target:
    """Move the factors' matrix towards scaled blocks, as far as the two differ by noise alone."""
    members, between = np.eye(codes.max() + 1)[codes], codes[:, None] != codes
    sine = np.where(
        sample.is_known | np.eye(sample.p, dtype=bool), sample.steadied(), factors.matrix
    )
    rows = np.maximum(sample.counts, 1)

    def block_means(weights: Floats) -> Floats:
        totals, sizes = (members.T @ part @ members for part in (weights * sine, weights))
        return np.asarray(totals / (sizes + TINY))[np.ix_(codes, codes)]

    means = block_means(rows * (1 - np.eye(sample.p)))
    # The variance of the mean of a column's group, which is the part that its block means see.
    shared = np.clip(block_means(np.ones_like(sine)).diagonal(), 0, 1)
    loadings = block_loadings(sine, means, between, shared, sample.lengths)
    blocks = means * np.outer(loadings, loadings)

    # This is the noise that the factors' matrix has and the blocks have not.
    noise = np.maximum(1 - np.outer(shared, shared) - factors.residual_noise, 0)
    # A handful of columns give poor factors, and the sample itself then judges the blocks better.
    misfit = min(
        np.sum(rows * (blocks - fit) ** 2, where=between) for fit in (factors.matrix, sine)
    )
    weight = min(1, NOISE * noise.sum(where=between) / (misfit + TINY)) ** 2
    # Blocks cannot hold a column that is nearly a copy of one in another group.
    apart = np.minimum(1, 2 * (1 - np.abs(sine * between).max(axis=1)) / factors.uniqueness)
    weights = weight * np.outer(apart, apart)
    return Target(
        factors.matrix + weights * (blocks - factors.matrix),
        factors.uniqueness,
        factors.residual_noise + weights**2 * noise,
    )


def block_loadings(
    sine: Floats, means: Floats, between: Flags, shared: Floats, lengths: Floats
) -> Floats:
    """Regress each column's correlations with other groups on their block means.

    The slopes are shrunk towards 1 by James and Stein's rule, so constant blocks stay constant.
    None moves by more than two standard errors (Efron and Morris, 1972), so an outlier stays one.
    """
    profiles = means * between
    sizes = np.vecdot(profiles, profiles) + TINY
    deviations = np.vecdot(profiles, sine - means) / sizes
    through_profiles = np.abs(np.vecdot(profiles @ sine, profiles))
    variances = NOISE / lengths * (1 - shared) * through_profiles / sizes**2
    precisions = sizes * lengths
    spread = max(0, precisions @ (deviations**2 - variances) / precisions.sum())
    pull, most = variances / (spread + variances + TINY) * deviations, 2 * np.sqrt(variances)
    return np.asarray(1 + deviations - np.clip(pull, -most, most))
