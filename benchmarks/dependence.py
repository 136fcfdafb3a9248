"""What it costs to allow for dependent rows, as every test and interval does by default."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
from scipy.signal import lfilter

from benchmarks.contenders import GROUPS
from benchmarks.limits import in_turns
from benchmarks.targets import Target, data
from blocktau._types import Floats
from blocktau.estimators import (
    conditional_intergroup_tau,
    conditional_test,
    intergroup_tau,
    kendall_test,
)
from blocktau.structure import structure_test

UNIT = "times the time with hac_lags=0"


def calls_on(X: Floats) -> dict[str, Callable[..., Any]]:
    groups, z = np.arange(X.shape[1]) % GROUPS, np.random.default_rng(0).random(len(X))
    curves = partial(conditional_intergroup_tau, X, z, [0.2, 0.5, 0.8], groups, bandwidth=0.2)
    return {
        "kendall_test": partial(kendall_test, X),
        "intervals of pairs": lambda **options: kendall_test(X, **options).confint(),
        "intervals of blocks": lambda **options: intergroup_tau(X, groups, **options).confint(),
        "bands": lambda **options: curves(**options).confint(),
        "structure_test": partial(structure_test, X, groups, rng=0),
        "conditional_test": partial(conditional_test, X, z, groups, rng=0),
    }


def price(call: Callable[..., Any]) -> float:
    default, independent = in_turns(
        partial(call, n_jobs=1), partial(call, hac_lags=0, n_jobs=1), rounds=5
    )
    return default / independent


def targets() -> Iterator[Target]:
    for rows, coefficient in (("independent", 0), ("AR(0.7)", 0.7)):
        for n, p in ((500, 240), (2500, 100), (1000, 8), (100, 2000)):
            calls = calls_on(lfilter([1], [1, -coefficient], data(n, p), axis=0))
            # The others would work through each of two million pairs.
            for name in calls if p < 1000 else ("kendall_test", "intervals of blocks"):
                work = f"{name}, {n:,} x {p:,}, {rows} rows"
                yield Target(work, price(calls[name]), UNIT, "at most", 1.5)
