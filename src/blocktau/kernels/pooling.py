"""Approximate jackknife terms of whole blocks, in one pass instead of pair by pair.

A block's mean tau is replaced by its total score divided by its total number of pairs of
observations. Without ties and missing values the two are equal. With them, the pairs of columns are
weighted slightly differently, so only columns with few ties and missing values are pooled.
"""

import numpy as np

from blocktau._types import Flags, Floats, Indices
from blocktau.kernels import _native, costs
from blocktau.kernels.group_sums import MAX_SHORT, pairs_in_blocks
from blocktau.kernels.ranks import Ranks
from blocktau.kernels.source import Settings
from blocktau.kernels.threads import run_all, slices, task_count, threads_for

LEAST_OBSERVED, LEAST_UNTIED, LEAST_ROWS = 0.8, 0.7, 50
LONGEST_RUN = 16


def poolable(ranks: Ranks, min_periods: int) -> Flags:
    n, observed = ranks.n, ranks.observed
    return (
        (LEAST_ROWS <= n <= MAX_SHORT)
        & (observed >= max(LEAST_OBSERVED * n, (n + min_periods) / 2))
        & (ranks.untied >= LEAST_UNTIED * observed * (observed - 1) / 2)
    )


def margins(ranks: Ranks, columns: Indices, tau_b: bool) -> tuple[Floats, float, float]:
    """Return four sums over a group's columns for each row, and two sums of column weights.

    The latter are the sum of the weights and the sum of their squares. For two groups, the first
    sum of each times the second of the other estimates the row's count of pairs. The third and
    fourth sums are the score and that count for each column paired with itself.
    """
    values, n = ranks.values[columns], ranks.n
    present, observed = values >= 0, ranks.observed[columns, None]
    cells = np.arange(len(columns))[:, None] * (n + 1) + values + 1
    untied = present * (observed - np.bincount(cells.ravel())[cells])
    counted = untied if tau_b else present * (observed - 1)
    total = counted.sum(axis=1, keepdims=True)
    weights = np.sqrt(total) * observed / n
    shares, presence = counted * (weights / total), present * (weights * n / observed)
    sums = [part.sum(axis=0) for part in (shares, presence, untied, shares * presence)]
    return np.array(sums), float(weights.sum()), float(np.sum(weights**2))


def pooled_terms(
    ranks: Ranks, settings: Settings, columns: Indices, groups: Indices, blocks: Indices
) -> tuple[Floats, Floats]:
    """The terms of each block's sum of taus, (blocks, n), and its number of pairs of columns."""
    n, size, (first, second) = ranks.n, int(max(groups.max(), blocks.max())) + 1, blocks.T
    order = np.argsort(groups, kind="stable")
    columns, groups = columns[order], groups[order]
    terms = scores_by_row(ranks, settings, columns, groups, blocks)

    parts, (weights, squares) = np.zeros((size, 4, n)), np.zeros((2, size))
    for group in np.unique(groups).tolist():
        own = columns[groups == group]
        parts[group], weights[group], squares[group] = margins(ranks, own, settings.tau_b)
    n_pairs = pairs_in_blocks(groups, blocks) / (1 + (first == second))
    # The count of pairs if values were missing independently. Missing values that coincide leave
    # more pairs, by a factor that the rows' own counts reveal. It applies once for each of the two
    # rows of a pair.
    if_independent = weights[first] * weights[second] - (first == second) * squares[first]
    jackknife = 2 * np.sqrt(1 - 1 / n) / (1 - 2 / n)
    _native.centre_scores(terms, blocks, parts, jackknife * n_pairs * if_independent)
    return terms, n_pairs


def scores_by_row(
    ranks: Ranks, settings: Settings, columns: Indices, groups: Indices, blocks: Indices
) -> Floats:
    """Return each block's sum of sign products for each observation. `groups` must be sorted."""
    n, width, size = ranks.n, _native.STRIP_WIDTH, int(max(groups.max(), blocks.max())) + 1
    low = np.full((len(columns), -(-n // width) * width), -1, np.int16)
    low[:, :n] = ranks.values[columns]
    high = low & MAX_SHORT
    within = np.arange(len(groups)) - groups.searchsorted(groups)
    starts = np.append(np.flatnonzero(within % LONGEST_RUN == 0), len(groups))
    step = min(_native.POOLED_ROWS, MAX_SHORT // int(np.diff(starts).max()) ** 2)
    place, scores = np.full((size, size), -1), np.empty((len(blocks), n))
    place[blocks[:, 0], blocks[:, 1]] = place[blocks[:, 1], blocks[:, 0]] = np.arange(len(blocks))

    def fill(strips: slice) -> None:
        runs, rows = (starts, groups[starts[:-1]]), (strips.start * width, strips.stop * width)
        _native.pooled_scores(settings.simd, low, high, *runs, place, step, *rows, scores)

    seconds = costs.pooling(n, len(columns), len(blocks))
    parts = slices(low.shape[1] // width, task_count(seconds, settings.threads))
    run_all(fill, parts, threads_for(seconds, settings.threads))
    return scores
