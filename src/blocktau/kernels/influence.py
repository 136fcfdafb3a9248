"""Jackknife terms: the influence of each observation on a sum of taus.

The term of observation i is tau minus the tau without i, scaled so that the squared terms sum to
the jackknife variance. It is computed from the sums of the sign products that involve i, so no tau
is recomputed. With ties, the denominator of tau-b is approximated to first order.
"""

from typing import NamedTuple

import numpy as np

from blocktau._types import Floats, Indices
from blocktau.kernels import _native, costs
from blocktau.kernels.group_sums import block_totals, pairs_in_blocks
from blocktau.kernels.ranks import Ranks
from blocktau.kernels.source import Settings
from blocktau.kernels.threads import in_order, slices, task_count, threads_for
from blocktau.kernels.weighted import column_scales, pair_weight, weight_by_rank
from blocktau.kernels.weighted_methods import seconds_apart


class Terms(NamedTuple):
    """The jackknife terms of sums of taus, for each sum and grid point.

    `terms` has a last axis of observations. `total` and `n_pairs` are the sum and the number of the
    defined taus.
    """

    terms: Floats
    total: Floats
    n_pairs: Floats


def pair_terms(
    ranks: Ranks,
    weights: Floats | None,
    settings: Settings,
    first: Indices,
    second: Indices,
    targets: Indices,
) -> Terms:
    """Compute the jackknife terms of sums of taus over listed pairs.

    `targets` is non-decreasing from 0, and gives the index of the sum to which each pair belongs.
    """
    tau_b, min_periods, simd, threads = settings
    points = 1 if weights is None else len(weights)
    weights = None if weights is None else np.ascontiguousarray(weights)
    taus = np.empty((len(first), points))

    def add_up(part: slice) -> tuple[int, Floats]:
        own = targets[part] - targets[part.start]
        terms = np.zeros((own[-1] + 1, points, ranks.n))
        pairs = simd, ranks.values, first[part], second[part], own
        if weights is None:
            _native.pair_terms(*pairs, tau_b, min_periods, terms, taus[part])
        else:
            _native.weighted_pair_terms(*pairs, weights, tau_b, min_periods, terms, taus[part])
        return int(targets[part.start]), terms

    seconds = costs.pair_terms(ranks.n, len(first))
    if weights is not None:
        seconds = 3 * seconds_apart(weights, len(first), 0, 0)
    parts = slices(len(first), task_count(seconds, 4))  # a fixed split fixes the order of additions
    found = Terms(
        np.zeros((targets[-1] + 1, points, ranks.n)), *np.zeros((2, targets[-1] + 1, points))
    )
    for start, terms in in_order(add_up, parts, threads_for(seconds, threads)):
        found.terms[start : start + len(terms)] += terms
    np.add.at(found.total, targets, np.nan_to_num(taus))
    np.add.at(found.n_pairs, targets, ~np.isnan(taus))
    return found


def block_terms(
    ranks: Ranks,
    weights: Floats,
    settings: Settings,
    columns: Indices,
    groups: Indices,
    blocks: Indices,
) -> Terms:
    """Compute the jackknife terms of whole blocks of complete columns, at one grid point.

    `weights` has shape (n,). A block (k, k) counts each pair within group k in both orders.
    """
    n, size = ranks.n, int(max(groups.max(), blocks.max())) + 1
    found = Terms(np.zeros((len(blocks), 1, n)), *np.zeros((2, len(blocks), 1)))
    if np.count_nonzero(weights) < settings.min_periods:
        return found
    total, pairs = weights.sum(), float(pair_weight(weights))
    # The weighted share of the pairs that involve observation i.
    share = weights * (total - weights) / pairs

    # For each group, the sum of that share over its columns, counting only untied pairs.
    tied = ranks.tied[columns] > 0
    untied = np.ones(len(columns))
    untied_share = np.bincount(groups[~tied], minlength=size)[:, None] * share
    for group in np.unique(groups[tied]).tolist():
        places = np.flatnonzero(tied & (groups == group))
        values = ranks.values[columns[places]]
        by_rank = weight_by_rank(values, weights)
        untied[places] = pair_weight(by_rank) / pairs
        divisor = (
            np.where(untied[places] > 0, untied[places], np.inf)[:, None] if settings.tau_b else 1
        )
        others = (total - np.take_along_axis(by_rank, values, axis=1)) / divisor
        untied_share[group] += weights * others.sum(axis=0) / pairs
    scales = column_scales(untied, settings.tau_b)

    sums = block_totals(
        ranks.values[None],
        columns,
        groups,
        scales,
        blocks,
        weights[None, None],
        settings,
        by_observation=True,
    ).by_observation
    assert sums is not None
    first, second = blocks.T
    own = (first == second)[:, None]
    # Remove each column's pair with itself.
    scores = sums[0, :, 0] / pairs - own * untied_share[first]
    found.total[:, 0] = scores.sum(axis=1) / 2
    found.n_pairs[:, 0] = pairs_in_blocks(groups[scales > 0], blocks)

    counts = np.bincount(groups[scales > 0], minlength=size)[:, None]
    expected = found.n_pairs * share
    if settings.tau_b:  # a small correction for ties, with the block's mean in place of each tau
        expected = (
            untied_share[first] * (counts[second] - own)
            + untied_share[second] * (counts[first] - own)
        ) / 2
    centred = scores - found.total / np.maximum(found.n_pairs, 1) * expected
    found.terms[:, 0] = (
        centred * np.sqrt(1 - weights / total) / np.where(share < 1 - 1e-9, 1 - share, np.nan)
    )
    return found
