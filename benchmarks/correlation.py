"""What the shrunk correlation matrix costs beyond the taus that it is made from."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from threadpoolctl import threadpool_limits

from benchmarks.limits import in_turns
from benchmarks.targets import Target, data, with_gaps
from blocktau.covariance import BlockKendallCovariance
from blocktau.estimators import kendall_matrix

UNIT = "times the time of the plain matrix"


def targets() -> Iterator[Target]:
    clean, sectors = data(504, 500), np.arange(500) % 11
    cases = {
        "no groups": (clean, None),
        "given groups": (clean, sectors),
        "given groups and gaps": (with_gaps(clean), sectors),
        "found groups": (clean, "auto"),
    }
    for name, (X, groups) in cases.items():
        fit = partial(BlockKendallCovariance(groups, n_jobs=1).fit, X)
        with threadpool_limits(1):
            ours, plain = in_turns(fit, partial(kendall_matrix, X, n_jobs=1), rounds=5)
        yield Target(
            f"BlockKendallCovariance, 504 x 500, {name}", ours / plain, UNIT, "at most", 15
        )
