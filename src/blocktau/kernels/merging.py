"""The kernel for moderate n: panels by sorting networks, with one column in each SIMD lane."""

from collections.abc import Iterator

import numpy as np

from blocktau._types import Floats
from blocktau.kernels import _native, costs
from blocktau.kernels.instruction_set import INSTRUCTION_SETS, for_sorting
from blocktau.kernels.ranks import Ranks
from blocktau.kernels.source import Panel, Settings
from blocktau.kernels.threads import in_order, slices, task_count, threads_for, triangle_slices

# Each task lays out all the columns again, which costs about as much as one row of the panel.
LEAST_ROWS = 8


def sorts(simd: str, height: int, width: int, symmetric: bool) -> int:
    """How many times a vector of columns is sorted."""
    lanes = INSTRUCTION_SETS[simd].key_lanes
    if symmetric:
        return sum(range(height - 1, 0, -lanes))
    return height * -(-width // lanes)


def is_better_turned(simd: str, panel: Panel) -> bool:
    height, width = len(panel.rows), len(panel.columns)
    return sorts(simd, width, height, panel.symmetric) < sorts(simd, height, width, panel.symmetric)


def merging_seconds(simd: str, n: int, panel: Panel, roughness: float) -> float:
    simd = for_sorting(simd)
    sides = [len(panel.rows), len(panel.columns)][:: -1 if is_better_turned(simd, panel) else 1]
    count = sorts(simd, sides[0], sides[1], panel.symmetric)
    return costs.merging(simd, n, sum(sides), count, roughness)


def merged_panels(ranks: Ranks, panels: list[Panel], settings: Settings) -> Iterator[Floats]:
    tau_b, min_periods, simd, threads = settings._replace(simd=for_sorting(settings.simd))
    seconds = [merging_seconds(simd, ranks.n, panel, 0) for panel in panels]
    threads = threads_for(sum(seconds), threads)
    sharing = threads if len(panels) < 2 * threads else 1

    def tasks() -> Iterator[tuple[Panel, slice, Floats, Floats | None]]:
        """The last task of a panel carries its result."""
        for panel, cost in zip(panels, seconds, strict=True):
            taus = out = np.ones((len(panel.rows), len(panel.columns)))
            if is_better_turned(simd, panel):
                panel, out = Panel(panel.columns, panel.rows, False), taus.T
            count = min(task_count(cost, sharing), max(sharing, len(out) // LEAST_ROWS))
            parts = (triangle_slices if panel.symmetric else slices)(len(out), count)
            yield from ((panel, part, out, taus if part is parts[-1] else None) for part in parts)

    def fill(task: tuple[Panel, slice, Floats, Floats | None]) -> Floats | None:
        panel, part, out, result = task
        columns = ranks.values, ranks.observed, ranks.tied
        _native.merge_taus(simd, *columns, *panel, part.start, part.stop, tau_b, min_periods, out)
        return result

    return (taus for taus in in_order(fill, tasks(), threads) if taus is not None)
