"""Leave-pair-out cross-validation (Derumigny and Fermanian, 2019).

For two observations with nearly the same z, the product of the signs of their differences is an
unbiased estimate of tau at that z. The chosen bandwidth predicts those products best from the
other observations.
"""

from typing import NamedTuple

import numpy as np

from blocktau._compute import ListedPairs, Selection, upper_blocks, weighted_source
from blocktau._inputs import Window
from blocktau._types import Floats, Indices
from blocktau.kernels import POINTS_AT_A_TIME, QuadraticWindows, Ranks, Settings, costs, swept_taus
from blocktau.smoothing import kernel_weights

# In standard deviations of z.
CANDIDATES = np.geomspace(0.05, 6.4, 15)
# The criterion is a mean, so samples of its terms bound its cost.
MOST_TARGETS, MOST_PAIRS_A_TARGET = 16, 32
FEWEST_NEIGHBOURS, MOST_NEIGHBOURS, STEPS_A_CANDIDATE = 240, 1200, 4e7
# The mean loss of a random sign. It is charged where a bandwidth gives no estimate.
UNDEFINED_LOSS = 2.0
# The kernels that are proportional to 1 - curvature u^2, whose candidates can share one sweep.
CURVATURES = {"epanechnikov": 1.0, "uniform": 0.0}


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
    trial = Trial(ranks, z, spread, kernel, pairs, starts, left, right, settings)
    estimates = trial.together() if trial.is_faster_together() else trial.one_by_one()
    errors = np.nan_to_num((estimates - guesses) ** 2, nan=UNDEFINED_LOSS)
    losses = errors[:, ~np.isnan(guesses)].sum(axis=1)
    # Candidates that give the same weights differ only by rounding, and the smallest is taken.
    return CANDIDATES[np.argmax(losses <= losses.min() * (1 + 1e-12))] * spread


class Trial(NamedTuple):
    """The estimates midway between the rows `left` and `right`, from all other rows.

    Both ways to compute them return the shape (candidates, pairs of rows, targets).
    """

    ranks: Ranks
    z: Floats
    spread: Floats
    kernel: str
    pairs: ListedPairs
    starts: Indices
    left: Indices
    right: Indices
    settings: Settings

    def one_by_one(self) -> Floats:
        left_out = np.column_stack([self.left, self.right])
        centres = (self.z[self.left] + self.z[self.right]) / 2
        found = np.empty((len(CANDIDATES), len(centres), len(self.starts)))
        for place, factor in enumerate(CANDIDATES):
            for start in range(0, len(centres), POINTS_AT_A_TIME):
                part = slice(start, start + POINTS_AT_A_TIME)
                weights = kernel_weights(self.z, centres[part], factor * self.spread, self.kernel)
                np.put_along_axis(weights, left_out[part], 0, axis=1)
                source = weighted_source(self.ranks, Window.of(weights), self.settings)[1]
                found[place, part] = target_means(source.pairs(*self.pairs), self.starts)
        return found

    def runs(self) -> Indices:
        """Return where the runs of pairs start that have one denominator: with gaps, each pair."""
        is_complete = self.ranks.complete[np.concatenate(self.pairs)].all()
        return self.starts if is_complete else np.arange(len(self.pairs.first))

    def is_faster_together(self) -> bool:
        if self.z.shape[1] > 1 or self.kernel not in CURVATURES:
            return False
        n, pairs, windows = self.ranks.n, len(self.pairs.first), len(CANDIDATES) * len(self.left)
        one_by_one = (
            windows * costs.weighted_points(n // 2, pairs, POINTS_AT_A_TIME) / POINTS_AT_A_TIME
        )
        return costs.sweep(n, pairs, len(self.runs()), windows) < one_by_one

    def together(self) -> Floats:
        z = self.z[:, 0]
        order = np.argsort(z, kind="stable")[: np.count_nonzero(~np.isnan(z))]
        places = np.empty(len(z), np.intp)
        places[order] = np.arange(len(order))
        scaled = (z[order] - z[order[len(order) // 2]]) / self.spread[0]
        left_out = np.tile(
            np.column_stack([places[self.left], places[self.right]]), (len(CANDIDATES), 1)
        )
        reaches = np.repeat(CANDIDATES, len(self.left))
        windows = QuadraticWindows(
            scaled[left_out].mean(axis=1), reaches, CURVATURES[self.kernel], left_out
        )
        columns, local = np.unique(np.concatenate(self.pairs), return_inverse=True)
        ranks, runs = self.ranks.values[columns].take(order, axis=1), self.runs()
        first, second = local.reshape(2, -1)
        taus = swept_taus(ranks, first, second, runs, scaled, windows, self.settings)
        means = target_means(taus, np.searchsorted(runs, self.starts))
        return means.reshape(len(CANDIDATES), len(self.left), -1)


def targets(
    p: int, selection: Selection | None, rng: np.random.Generator
) -> tuple[ListedPairs, Indices]:
    """Sample the pairs of columns to score. Also return where each block's pairs start."""
    if selection is None or not selection.wanted.any():
        first, second = np.divmod(thinned(p * (p - 1), 4 * MOST_TARGETS, rng), p - 1)
        return ListedPairs(first, second + (second >= first)), np.arange(len(first))
    grouping, listed = selection.grouping, selection.only
    blocks = upper_blocks(selection.wanted)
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
    lengths = [run.shape[1] for run in runs]
    return ListedPairs(*np.ascontiguousarray(np.hstack(runs))), np.cumsum([0, *lengths[:-1]])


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
    """The mean of the defined taus, over runs of the last axis."""
    defined = ~np.isnan(taus)
    total = np.add.reduceat(np.where(defined, taus, 0), starts, axis=-1)
    count = np.add.reduceat(defined, starts, axis=-1, dtype=np.float64)
    return total / np.where(count > 0, count, np.nan)
