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


def counted_pairs(ranks: Ranks, settings: Settings, first: Indices, second: Indices) -> Floats:
    """Return the taus of the listed pairs, with shape (1, pairs)."""
    tau_b, min_periods, simd, threads = settings._replace(simd=for_sorting(settings.simd))
    distinct, taus = ranks.distinct.view(np.uint8), np.empty(len(first))

    def count(part: slice) -> None:
        pairs = first[part], second[part]
        _native.count_pairs(simd, ranks.values, distinct, *pairs, tau_b, min_periods, taus[part])

    seconds = costs.counting(simd, ranks.n, len(first), not distinct.all())
    parts = slices(len(first), task_count(seconds, threads))
    run_all(count, parts, threads_for(seconds, threads))
    return taus[None]


def counting_seconds(simd: str, n: int, panel: Panel, roughness: float) -> float:
    return costs.counting(for_sorting(simd), n, panel.n_pairs, roughness > 0)


def counted_panels(ranks: Ranks, panels: list[Panel], settings: Settings) -> Iterator[Floats]:
    pairs = partial(counted_pairs, ranks, settings)
    return (panel_from_pairs(pairs, panel)[0] for panel in panels)
