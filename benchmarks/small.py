"""Calls so small that their fixed cost decides, as in the paper's own timings."""

from collections.abc import Iterator
from functools import partial
from itertools import product

import numpy as np

from benchmarks.limits import in_turns
from benchmarks.measure import is_present
from benchmarks.targets import Target, data
from blocktau._types import Floats
from blocktau.estimators import intergroup_tau, kendall_matrix, pairs_between

# The cells of the paper's Figure 3.
SIZE, LENGTHS = 32, [2**power for power in range(2, 11)]
AVERAGINGS = "block", "row", "diag", "random"
GROUPS = np.repeat([0, 1], SIZE)


def lead_over_wdm(n: int, averaging: str) -> float:
    """As in the figure, the time of each includes choosing the pairs."""
    from pyvinecopulib.utils import wdm

    columns = data(n, 2 * SIZE).T.copy()
    X = columns.T

    def ours() -> float:
        between: Floats = intergroup_tau(X, GROUPS, averaging=averaging, rng=0, n_jobs=1).between
        return float(between[0, 1])

    def theirs() -> float:
        first, second = pairs_between(averaging, SIZE, SIZE, None, np.random.default_rng(0))
        pairs = zip(first[0].tolist(), second[0].tolist(), strict=True)
        taus: list[float] = [wdm(columns[a], columns[b], "kendall") for a, b in pairs]
        return sum(taus) / len(taus)

    np.testing.assert_allclose(ours(), theirs(), rtol=0, atol=1e-10)
    our_seconds, their_seconds = in_turns(ours, theirs, rounds=5)
    return their_seconds / our_seconds


def targets() -> Iterator[Target]:
    leads = {
        cell: lead_over_wdm(*cell) if is_present("wdm") else np.nan
        for cell in product(LENGTHS, AVERAGINGS)
    }
    for averaging in AVERAGINGS:
        lead, n = min((leads[n, averaging], n) for n in LENGTHS)
        work = f"{averaging}, worst cell of Figure 3"
        yield Target(work, lead, "times wdm's speed", "at least", 1, f"at n = {n}")

    plain = partial(kendall_matrix, data(16, 2 * SIZE), n_jobs=1)
    averaged, unaveraged = in_turns(partial(plain, GROUPS), plain)
    work, note = "averaged matrix, 16 x 64", f"{1e3 * averaged:.3g} ms"
    yield Target(work, averaged / unaveraged, "times the plain one's time", "at most", 2, note)
