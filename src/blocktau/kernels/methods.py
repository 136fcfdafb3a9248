"""The methods for a panel of unweighted taus. All agree bit for bit, so the cheapest is used."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from blocktau._types import Floats
from blocktau.kernels import costs
from blocktau.kernels.counting import counted_panels, counting_seconds
from blocktau.kernels.gram import gram_panels, gram_seconds
from blocktau.kernels.instruction_set import instruction_set
from blocktau.kernels.merging import merged_panels, merging_seconds
from blocktau.kernels.ranks import Ranks
from blocktau.kernels.source import Panel, Settings


class Method(NamedTuple):
    """`seconds` takes the instruction set, n, a panel, and its `Ranks.roughness`."""

    name: str
    seconds: Callable[[str, int, Panel, float], float]
    panels: Callable[[Ranks, list[Panel], Settings], Iterator[Floats]]


METHODS = (
    Method("gram", gram_seconds, gram_panels),
    Method("merging", merging_seconds, merged_panels),
    Method("counting", counting_seconds, counted_panels),
)


def cheapest(simd: str, n: int, panel: Panel, roughness: float) -> Method:
    return min(METHODS, key=lambda method: method.seconds(simd, n, panel, roughness))


def matrix_seconds(n: int, p: int, roughness: float) -> float:
    """Return the cost of a whole matrix, ranking included."""
    work = instruction_set(), n, Panel(np.arange(p), np.arange(p), True), roughness
    return cheapest(*work).seconds(*work) + costs.ranking(n, p)
