"""The one intergroup tau of many samples in one call, for Monte Carlo."""

from collections.abc import Mapping

import numpy as np

from blocktau._types import Floats, Indices
from blocktau.kernels import (
    MAX_SHORT,
    POINTS_AT_A_TIME,
    PlainTaus,
    Ranks,
    Settings,
    block_totals,
    instruction_set,
    pair_weight,
    rank_columns,
    weighted_pairs,
)
from blocktau.schemes import pairs_between as pairs_between


def estimate_batch(
    samples: Floats,
    b1: int,
    rngs: Mapping[str, np.random.Generator],
    *,
    n_pairs: int | None = None,
    weights: Floats | None = None,
) -> Floats:
    """Tau-a between the first b1 columns and the rest: (averagings, samples, points).

    Args:
        samples: (samples, columns, n), without gaps.
        b1: The size of the first group.
        rngs: The averagings, each with the stream that it draws pairs from, anew for each sample.
        n_pairs: As in `kendall_matrix`.
        weights: (samples, points, n), for the conditional estimators.
    """
    count, p, n = samples.shape
    columns = samples.reshape(-1, n)
    ranks = rank_columns(columns.__getitem__, n, len(columns))
    if not ranks.complete.all():
        raise ValueError("samples must not hold NaN.")
    settings = Settings(False, 2, instruction_set(), 1)
    offsets = p * np.arange(count)[:, None]

    estimates = []
    for averaging, rng in rngs.items():
        if averaging == "block" and n <= MAX_SHORT:
            estimates.append(block_means(ranks, count, b1, weights, settings))
            continue
        pairs = pairs_between(averaging, b1, p - b1, n_pairs, rng, count)
        first, second = ((side + offsets).ravel() for side in pairs)
        taus = listed_taus(ranks, first, second, weights, settings)
        estimates.append(taus.reshape(count, -1, taus.shape[1]).mean(axis=1))
    return np.stack(estimates)


def listed_taus(
    ranks: Ranks, first: Indices, second: Indices, weights: Floats | None, settings: Settings
) -> Floats:
    if weights is None:
        return PlainTaus(ranks, settings).pairs(first, second).T
    passes = np.split(weights, range(POINTS_AT_A_TIME, weights.shape[1], POINTS_AT_A_TIME), axis=1)
    return np.hstack([weighted_pairs(ranks.values, first, second, w, settings) for w in passes])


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
