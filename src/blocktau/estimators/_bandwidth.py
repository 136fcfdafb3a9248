"""Leave-pair-out cross-validation (Derumigny and Fermanian, 2019).

For two observations with nearly the same z, the product of the signs of their differences is an
unbiased estimate of tau at that z. The chosen bandwidth predicts those products best from the
other observations.
"""

import numpy as np

from blocktau._compute import ListedPairs, Selection, run_starts, summed, weighted_source
from blocktau._inputs import Window
from blocktau._types import Floats, Indices
from blocktau.kernels import POINTS_AT_A_TIME, Ranks, Settings
from blocktau.smoothing import kernel_weights

# In standard deviations of z.
CANDIDATES = np.geomspace(0.05, 6.4, 15)
# The criterion is a mean, so samples of its terms bound its cost.
MOST_TARGETS, MOST_PAIRS_A_TARGET = 16, 32
FEWEST_NEIGHBOURS, MOST_NEIGHBOURS, STEPS_A_CANDIDATE = 240, 1200, 4e7
# The mean loss of a random sign. It is charged where a bandwidth gives no estimate.
UNDEFINED_LOSS = 2.0


def cross_validate(
    ranks: Ranks, z: Floats, kernel: str, selection: Selection | None, settings: Settings
) -> Floats:
    """The bandwidth, for each dimension of z, that suits the estimates in `selection`."""
    usable = np.flatnonzero(~np.isnan(z).any(axis=1))
    if len(usable) < 10 or ranks.p < 2:
        raise ValueError("bandwidth='cv' needs two columns, and 10 observations that have a z.")
    spread = z[usable].std(axis=0)
    if not spread.all():
        raise ValueError("bandwidth='cv' needs a z that varies in every dimension.")

    rng = np.random.default_rng(0)  # thins the sums alike on every call
    pairs, starts = targets(ranks.p, selection, rng)
    affordable = int(STEPS_A_CANDIDATE / (ranks.n * len(pairs.first)))
    count = min(max(affordable, FEWEST_NEIGHBOURS), MOST_NEIGHBOURS)
    left, right = usable[close_pairs(z[usable] / spread, count, rng)].T
    guesses = target_means(concordance(ranks, pairs, left, right), starts)
    # A product of signs estimates tau-a.
    settings = settings._replace(tau_b=False, min_periods=2)

    def loss(bandwidth: Floats) -> float:
        total = 0.0
        for start in range(0, len(left), POINTS_AT_A_TIME):
            part = slice(start, start + POINTS_AT_A_TIME)
            weights = kernel_weights(z, (z[left[part]] + z[right[part]]) / 2, bandwidth, kernel)
            np.put_along_axis(weights, np.column_stack([left[part], right[part]]), 0, axis=1)
            taus = weighted_source(ranks, Window.of(weights), settings)[1].pairs(*pairs)
            errors = np.nan_to_num(
                (target_means(taus, starts) - guesses[part]) ** 2, nan=UNDEFINED_LOSS
            )
            total += errors[~np.isnan(guesses[part])].sum()
        return total

    return min((factor * spread for factor in CANDIDATES), key=loss)


def targets(
    p: int, selection: Selection | None, rng: np.random.Generator
) -> tuple[ListedPairs, Indices]:
    """Sample the pairs of columns to score. Also return where each block's pairs start."""
    if selection is None or not selection.wanted.any():
        first, second = np.divmod(thinned(p * (p - 1), 4 * MOST_TARGETS, rng), p - 1)
        return ListedPairs(first, second + (second >= first)), np.arange(len(first))
    grouping, listed = selection.grouping, selection.only
    blocks = np.argwhere(np.triu(selection.wanted))
    runs = []
    for one, other in blocks[thinned(len(blocks), MOST_TARGETS, rng)]:
        if listed is None:
            a, b = grouping.members(one), grouping.members(other)
            row, column = np.divmod(thinned(len(a) * len(b), MOST_PAIRS_A_TARGET, rng), len(b))
            runs.append(np.stack([a[row], b[column]]))
        else:
            sides = np.sort(grouping.codes[np.stack(listed)], axis=0)
            own = np.stack(listed)[:, (sides[0] == one) & (sides[1] == other)]
            runs.append(own[:, thinned(own.shape[1], MOST_PAIRS_A_TARGET, rng)])
    owners = np.repeat(np.arange(len(runs)), [run.shape[1] for run in runs])
    return ListedPairs(*np.ascontiguousarray(np.hstack(runs))), run_starts(owners)


def thinned(population: int, at_most: int, rng: np.random.Generator) -> Indices:
    return np.sort(rng.choice(population, min(population, at_most), replace=False))


def close_pairs(z: Floats, count: int, rng: np.random.Generator) -> Indices:
    """Up to `count` pairs of near neighbours, as rows."""
    from scipy.spatial import KDTree

    # With a discrete z, unbroken ties would make the same few rows everyone's neighbours.
    z = z + rng.normal(0, 1e-9, z.shape)
    neighbours = np.asarray(KDTree(z).query(z, k=[2, 3, 4])[1])
    pairs = np.column_stack([np.repeat(np.arange(len(z)), 3), neighbours.ravel()])
    pairs = np.unique(np.sort(pairs), axis=0)
    pairs = pairs[thinned(len(pairs), count, rng)]
    return pairs[np.argsort(z[pairs[:, 0], 0])]  # near points share a window, which is then small


def concordance(ranks: Ranks, pairs: ListedPairs, left: Indices, right: Indices) -> Floats:
    """The product of signs for each pair of rows and pair of columns; NaN at a gap."""
    one, other = ranks.values[:, left], ranks.values[:, right]
    signs = np.where((one < 0) | (other < 0), np.nan, np.sign(one - other))
    return (signs[pairs.first] * signs[pairs.second]).T


def target_means(taus: Floats, starts: Indices) -> Floats:
    total, count = summed(taus, starts)
    return total / np.where(count > 0, count, np.nan)
