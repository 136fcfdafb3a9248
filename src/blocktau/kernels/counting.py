"""The O(n log n) kernel, which takes one pair at a time. It serves listed pairs and large n."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from blocktau._types import Floats, Indices
from blocktau.kernels import _native, costs
from blocktau.kernels.instruction_set import for_sorting
from blocktau.kernels.ranks import Ranks
from blocktau.kernels.source import Panel, Settings, panel_from_pairs
from blocktau.kernels.threads import run_all, slices, task_count, threads_for

# So few steps are not worth dividing into tasks, nor even slicing for one.
FEW_STEPS = 50_000


def counted_pairs(ranks: Ranks, settings: Settings, first: Indices, second: Indices) -> Floats:
    """Return the taus of the listed pairs, with shape (1, pairs)."""
    simd, taus = for_sorting(settings.simd), np.empty(len(first))
    columns = simd, ranks.values, ranks.summaries

    def count(part: slice) -> None:
        _native.count_pairs(*columns, first[part], second[part], *settings[:2], taus[part])

    if ranks.n * len(first) <= FEW_STEPS:
        _native.count_pairs(*columns, first, second, *settings[:2], taus)
    else:
        seconds = costs.counting(simd, ranks.n, len(first), not ranks.are_distinct)
        parts = slices(len(first), task_count(seconds, settings.threads))
        run_all(count, parts, threads_for(seconds, settings.threads))
    return taus[None]


def counting_seconds(simd: str, n: int, panel: Panel, roughness: float) -> float:
    return costs.counting(for_sorting(simd), n, panel.n_pairs, roughness > 0)


def counted_panels(ranks: Ranks, panels: list[Panel], settings: Settings) -> Iterator[Floats]:
    pairs = partial(counted_pairs, ranks, settings)
    return (panel_from_pairs(pairs, panel)[0] for panel in panels)
