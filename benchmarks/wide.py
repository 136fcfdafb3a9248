"""What `top_pairs` costs on tables that are too wide for their matrix."""

from collections import deque
from collections.abc import Iterator

import numpy as np

from benchmarks.limits import in_turns
from benchmarks.measure import measure
from benchmarks.targets import Target, data
from blocktau._types import Floats
from blocktau.estimators import top_pairs
from blocktau.kernels import PlainTaus, Settings, cut_into_panels, instruction_set, rank_columns


def every_tile(X: Floats) -> None:
    """Compute the matrix without storing it, which would take gigabytes and longer."""
    ranks = rank_columns(X.T.__getitem__, *X.shape)
    source = PlainTaus(ranks, Settings(True, 2, instruction_set(), 1))
    deque(source.panels(cut_into_panels(np.arange(X.shape[1]))), maxlen=0)


def targets() -> Iterator[Target]:
    X = data(200, 20_000)
    top, matrix = in_turns(lambda: top_pairs(X, 10, n_jobs=1), lambda: every_tile(X), rounds=2)
    unit, note = "times the time of the matrix's tiles", f"{top:.3g} s"
    yield Target("top_pairs, 200 x 20,000", top / matrix, unit, "at most", 1.5, note)
    wide = measure("blocktau", data(200, 60_000), "top", threads=2, once=True)
    note = f"{wide.seconds:.3g} s on 2 threads"
    yield Target("top_pairs, 200 x 60,000", wide.megabytes, "MB", "at most", 1000, note)
