"""What a shard adds to the time of a user's own model and estimator."""

from collections.abc import Iterator

import numpy as np

from benchmarks.limits import in_turns
from benchmarks.targets import Target
from blocktau._types import Floats
from blocktau.estimators import cross_kendall
from blocktau.simulation import Design, simulate

REPLICATIONS, SIZE = 500, 4


def factor(rng: np.random.Generator, n: int, block_size: int) -> Floats:
    return rng.normal(size=(n, 2 * block_size)) + rng.normal(size=(n, 1))


def median(first: Floats, second: Floats) -> float:
    return float(np.median(cross_kendall(first, second)))


def bare_loop(n: int) -> list[float]:
    rng = np.random.default_rng(0)
    samples = (factor(rng, n, SIZE) for _ in range(REPLICATIONS))
    return [median(X[:, :SIZE], X[:, SIZE:]) for X in samples]


def overhead(n: int) -> float:
    design = Design("own", 0, factor, {"n": n, "block_size": SIZE}, estimators=[median])
    shard, bare = in_turns(
        lambda: simulate(design, 0, REPLICATIONS), lambda: bare_loop(n), rounds=5
    )
    return shard / bare


def targets() -> Iterator[Target]:
    for n in (50, 500):
        work = f"a shard of own functions, {n} x {2 * SIZE}"
        yield Target(work, overhead(n), "times a bare loop's time", "at most", 1.2)
