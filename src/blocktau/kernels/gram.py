"""The kernel for small n: panels of the tau matrix as Gram products of bit-packed signs."""

from collections.abc import Iterator
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from blocktau._types import Floats, Indices
from blocktau.kernels import _native, costs
from blocktau.kernels.ranks import Ranks
from blocktau.kernels.source import Panel, Settings
from blocktau.kernels.threads import in_order, task_count, threads_for, triangle_slices

Counts = NDArray[np.int32]


def round_up(size: int, step: int) -> int:
    return -(-size // step) * step


def gram_seconds(simd: str, n: int, panel: Panel, roughness: float) -> float:
    tile, masked = _native.GRAM_TILE, roughness > 0
    height, width = round_up(len(panel.rows), tile), round_up(len(panel.columns), tile)
    if panel.symmetric:
        return costs.gram(simd, n, len(panel.rows), height * (height + tile) // 2, masked)
    return costs.gram(simd, n, len(panel.rows) + len(panel.columns), height * width, masked)


def gram_panels(ranks: Ranks, panels: list[Panel], settings: Settings) -> Iterator[Floats]:
    """Yield each panel's taus. Scores are integers, so the split into tasks cannot change them."""
    masked = [ranks.roughness(panel.rows, panel.columns) > 0 for panel in panels]
    seconds = [gram_seconds(settings.simd, ranks.n, *p) for p in zip(panels, masked, strict=True)]
    threads = threads_for(sum(seconds), settings.threads)
    sharing = threads if len(panels) < 2 * threads else 1
    cuts = [triangle_slices(ranks.n, task_count(cost, sharing)) for cost in seconds]

    def score(task: tuple[int, slice]) -> Floats:
        index, part = task
        rows, columns, symmetric = panels[index]
        scores = np.empty([round_up(len(side), _native.GRAM_TILE) for side in (rows, columns)])
        _native.gram_scores(
            settings.simd,
            ranks.values,
            rows,
            columns,
            symmetric,
            masked[index],
            part.start,
            part.stop,
            scores,
        )
        return scores[: len(rows), : len(columns)]

    tasks = [(index, part) for index, parts in enumerate(cuts) for part in parts]
    partial_scores = in_order(score, tasks, threads)
    for panel, parts, has_mask in zip(panels, cuts, masked, strict=True):
        scores = next(partial_scores)
        for more in islice(partial_scores, len(parts) - 1):
            scores += more
        tau_b, min_periods, simd, _ = settings
        if not has_mask and ranks.n >= min_periods:
            scores /= ranks.n * (ranks.n - 1) // 2
        else:
            counts = denominators(ranks, panel, simd)
            _native.scores_to_taus(scores, *counts, panel.symmetric, tau_b, min_periods)
        if panel.symmetric:
            _native.mirror(scores)
        yield scores


def denominators(ranks: Ranks, panel: Panel, simd: str) -> tuple[Counts, Counts, Counts]:
    """Return each pair's number of common observations, and each column's tied pairs among them."""
    rows, columns, symmetric = panel
    if min(ranks.observed[rows].min(), ranks.observed[columns].min()) == ranks.n:
        overlap, tied_x, tied_y = np.empty((3, len(rows), len(columns)), np.int32)
        overlap[:], tied_x[:], tied_y[:] = ranks.n, ranks.tied[rows, None], ranks.tied[columns]
        return overlap, tied_x, tied_y

    def shared(rows: Indices, columns: Indices) -> tuple[Counts, Counts]:
        overlap, tied = np.zeros((2, len(rows), round_up(len(columns), 32)), np.int32)
        _native.shared_counts(simd, ranks.values, rows, columns, overlap, tied)
        return overlap[:, : len(columns)], tied[:, : len(columns)]

    overlap, tied_x = shared(rows, columns)
    return overlap, tied_x, (tied_x if symmetric else shared(columns, rows)[1]).T
