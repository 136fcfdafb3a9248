"""Weighted and conditional taus, beside the plain matrix and beside a product of signs in NumPy."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from benchmarks.limits import in_turns
from benchmarks.measure import measure
from benchmarks.targets import Target, data, require_same
from blocktau.estimators import kendall_matrix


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
