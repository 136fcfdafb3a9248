"""The one intergroup tau of many samples in one call, for Monte Carlo."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from blocktau._types import Floats, Indices
from blocktau.kernels import (
    MAX_SHORT,
    PlainTaus,
    Ranks,
    Settings,
    block_totals,
    instruction_set,
    pair_weight,
    rank_columns,
    rank_scores,
    weighted_pairs,
)
from blocktau.schemes import is_corrected, pairs_between as pairs_between


def estimate_batch(
    samples: Floats,
    b1: int,
    rngs: Mapping[Any, np.random.Generator],
    *,
    n_pairs: int | None = None,
    weights: Floats | None = None,
    cut_windows: bool = True,
) -> Floats:
    """Estimate the tau-a between two groups in many samples at once, for a simulation.

    Args:
        samples: An array of shape (samples, p, n), as a model's `sample` draws it.
        b1: The size of the first group. The other columns are the second group.
        rngs: Each scheme to apply, or its name, with the Generator from which it draws new pairs
            for each sample.
        n_pairs: The number of pairs that a scheme other than "block" averages. By default it is
            the size of the smaller group.
        weights: For a conditional estimate, the weight of each row at each point: an array of shape
            (samples, points, n).
        cut_windows: Whether narrow windows are cut out of the samples, which is faster. All are
            padded to one length, so the last bits of an estimate then depend on the other samples.

    Returns:
        An array of shape (averagings, samples, points). Without weights there is one point.

    Raises:
        ValueError: If a sample holds NaN.

    Examples:
        >>> import numpy as np, blocktau as bt
        >>> model = bt.models.Gaussian(bt.models.Structure.of_two(4, 4, 0.5, 0.5, 0.3))
        >>> rngs = {"naive": np.random.default_rng(0), "block": np.random.default_rng(0)}
        >>> estimates = bt.estimators.estimate_batch(model.sample(1, (2000, 50)), 4, rngs)
        >>> estimates.std(axis=1).round(3)
        array([[0.087],
               [0.063]])
    """
    if np.isnan(samples).any():
        raise ValueError("samples must not hold NaN.")
    count, p, _ = samples.shape
    if weights is not None and cut_windows:
        samples, weights = cut_to_windows(samples, weights)
    (pieces, _, n), columns = samples.shape, samples.reshape(-1, samples.shape[2])
    ranks = rank_columns(columns.__getitem__, n, len(columns))
    settings = Settings(False, 2, instruction_set(), 1)
    offsets = p * np.arange(pieces).reshape(count, -1, 1)

    estimates = []
    for averaging, rng in rngs.items():
        if averaging == "block" and n <= MAX_SHORT:
            means = block_means(ranks, pieces, b1, weights, settings)
        else:
            pairs = pairs_between(averaging, b1, p - b1, n_pairs, rng, count)
            first, second = ((side[:, None] + offsets).ravel() for side in pairs)
            taus = listed_taus(ranks, first, second, weights, settings)
            means = taus.reshape(pieces, -1, taus.shape[1]).mean(axis=1)
            if is_corrected(averaging):
                means += corrections(ranks, pieces, b1, (first, second), weights, settings)
                means.clip(-1, 1, out=means)
        estimates.append(means.reshape(count, -1))
    return np.stack(estimates)


def cut_to_windows(samples: Floats, weights: Floats) -> tuple[Floats, Floats]:
    """Make a short sample of the rows that have weight at each point, if that gives fewer rows.

    Rows without weight fill them up to one length.
    """
    _, points, n = weights.shape
    longest = max(2, int(np.count_nonzero(weights, axis=2).max()))
    if points * longest >= n:
        return samples, weights
    rows = np.argsort(weights == 0, axis=2, kind="stable")[..., :longest]
    windows = np.take_along_axis(samples[:, None], rows[:, :, None], axis=3)
    kept = np.take_along_axis(weights, rows, axis=2)
    return windows.reshape(-1, samples.shape[1], longest), kept.reshape(-1, 1, longest)


def listed_taus(
    ranks: Ranks, first: Indices, second: Indices, weights: Floats | None, settings: Settings
) -> Floats:
    if weights is None:
        return PlainTaus(ranks, settings).pairs(first, second).T
    return weighted_pairs(ranks.values, first, second, weights, settings)


def block_means(
    ranks: Ranks, count: int, b1: int, weights: Floats | None, settings: Settings
) -> Floats:
    values = ranks.values.reshape(count, -1, ranks.n)
    columns = np.arange(values.shape[1])
    groups, scales = (columns >= b1).astype(np.intp), np.ones(len(columns))
    weights = np.ones((count, 1, ranks.n)) if weights is None else weights
    totals = block_totals(values, columns, groups, scales, np.array([[0, 1]]), weights, settings)
    scale = pair_weight(weights) * b1 * (len(columns) - b1)
    return totals.total[:, 0] / np.where(scale > 0, scale, np.nan)


def corrections(
    ranks: Ranks,
    count: int,
    b1: int,
    pairs: tuple[Indices, Indices],
    weights: Floats | None,
    settings: Settings,
) -> Floats:
    """Return the scaled rho of each sample's block, less that of its pairs, at each point."""
    weights = np.ones((count, 1, ranks.n)) if weights is None else weights
    columns, found = np.arange(ranks.p), np.empty(weights.shape[:2])
    for point in range(weights.shape[1]):
        roots = np.sqrt(weights[:, point], order="C")
        scores = rank_scores(ranks, columns, roots, settings).values
        by_sample = scores.reshape(count, -1, ranks.n)
        of_block = np.vecdot(by_sample[:, :b1].mean(axis=1), by_sample[:, b1:].mean(axis=1))
        of_pairs = np.vecdot(scores[pairs[0]], scores[pairs[1]]).reshape(count, -1)
        found[:, point] = of_block - of_pairs.mean(axis=1)
    return found
