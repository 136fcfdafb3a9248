"""Weighted and conditional taus, beside the plain matrix and beside a product of signs in NumPy."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from benchmarks.contenders import POINTS, covariate
from benchmarks.limits import in_turns
from benchmarks.measure import measure
from benchmarks.targets import Target, data, require_same
from blocktau.estimators import (
    conditional_intergroup_tau,
    conditional_kendall_matrix,
    kendall_matrix,
)


def targets() -> Iterator[Target]:
    X = data(500, 240)
    plain = partial(kendall_matrix, X, n_jobs=1)
    weights = np.random.default_rng(0).uniform(0.1, 1, len(X))
    weighted, unweighted = in_turns(partial(plain, weights=weights), plain)
    work, note = "row weights, 500 x 240", f"{1e3 * weighted:.3g} ms"
    yield Target(work, weighted / unweighted, "times the matrix's time", "at most", 10, note)

    ours, theirs = (measure(contender, X, "narrow") for contender in ("blocktau", "NumPy"))
    work = "conditional, 11 points, bandwidth 0.1, 500 x 240"
    require_same(ours.answer, theirs.answer, work)
    unit, note = "times the weighted sign product's speed", f"{1e3 * ours.seconds:.3g} ms"
    yield Target(work, theirs.seconds / ours.seconds, unit, "at least", 2, note)

    X = data(1260, 40)
    given = X, covariate(X), POINTS
    calls: dict[str, Callable[..., object]] = {
        "four groups": partial(conditional_intergroup_tau, *given, np.arange(40) % 4, n_jobs=1),
        "the matrix": partial(conditional_kendall_matrix, *given, n_jobs=1),
    }
    for name, curves in calls.items():
        chosen, fixed = in_turns(
            partial(curves, bandwidth="cv"), partial(curves, bandwidth=0.2), rounds=3
        )
        work, unit = f'bandwidth="cv", {name}, 1,260 x 40', "times the time at bandwidth 0.2"
        yield Target(work, chosen / fixed, unit, "at most", 15, f"{1e3 * chosen:.3g} ms")
