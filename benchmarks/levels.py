"""Columns with few levels, beside rivals that are made for them."""

import os
from collections.abc import Iterator
from functools import partial
from importlib.util import find_spec

import numpy as np
from scipy import sparse

from benchmarks.limits import in_turns
from benchmarks.measure import measure
from benchmarks.targets import Target, data, require_same
from blocktau._types import Floats
from blocktau.estimators import cross_kendall

SIZES = (2800, 200), (100_000, 50)
# For each rival: the data's name, where normal values are cut into levels, and our target.
RIVALS = {
    "tables": ("five levels", [-1.5, -0.5, 0.5, 1.5], "NumPy's tables", 3),
    "corrcoef": ("0/1", [0.0], "np.corrcoef", 1),
}
SHARE_OF_ONES = 0.05


def cut(n: int, p: int, cuts: list[float]) -> Floats:
    return np.digitize(data(n, p), cuts).astype(np.float64)


def dense_targets() -> Iterator[Target]:
    for work, (kind, cuts, rival, target) in RIVALS.items():
        for n, p in SIZES:
            X, name = cut(n, p, cuts), f"{kind}, {n:,} x {p}"
            ours, theirs = (measure(contender, X, work) for contender in ("blocktau", "NumPy"))
            require_same(ours.answer, theirs.answer, name)
            unit, note = f"times the speed of {rival}", f"{1e3 * ours.seconds:.3g} ms"
            yield Target(name, theirs.seconds / ours.seconds, unit, "at least", target, note)


def sparse_target() -> Target:
    name, unit = "10 against 100 sparse 0/1, 100,000 rows", "times the speed of fast-kendall-sc"
    if find_spec("fast_kendall_sc") is None:
        return Target(name, np.nan, unit, "at least", 5, "absent")
    os.environ["RAYON_NUM_THREADS"] = "1"
    from fast_kendall_sc import batch_kendall_tau, pairwise_kendall_tau

    X = np.exp(data(100_000, 10))  # the rival takes no negative values
    ones = (np.random.default_rng(0).random((len(X), 100)) < SHARE_OF_ONES).astype(np.uint8)
    Y = sparse.csc_matrix(ones)
    ours = partial(cross_kendall, X, Y, n_jobs=1)
    # The rival is given whichever of its two functions is faster.
    theirs = (
        partial(pairwise_kendall_tau, X, ones),
        partial(batch_kendall_tau, X, Y, *np.divmod(np.arange(1000), 100)),
    )
    require_same(np.asarray(ours()), theirs[0](), name)
    seconds, *rivals = in_turns(ours, *theirs, rounds=5)
    return Target(name, min(rivals) / seconds, unit, "at least", 5, f"{1e3 * seconds:.3g} ms")


def targets() -> Iterator[Target]:
    yield from dense_targets()
    yield sparse_target()
    five = RIVALS["tables"][1]
    short, long = (measure("blocktau", cut(n, 50, five), once=True) for n in (10**5, 10**6))
    unit, note = "times the memory at a tenth of the rows", f"{long.megabytes:.0f} MB"
    growth = long.megabytes / short.megabytes
    yield Target("five levels, 1,000,000 x 50", growth, unit, "at most", 10, note)
