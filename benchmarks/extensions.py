"""What the rolling matrix and the tests cost, beside our own plain matrix."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from benchmarks.contenders import Call
from benchmarks.limits import in_turns
from blocktau._types import Floats
from blocktau.estimators import kendall_matrix, kendall_test, rolling_kendall

WINDOW = 250


def window_by_window(X: Floats) -> Floats:
    matrices = np.full((len(X), X.shape[1], X.shape[1]), np.nan)
    for end in range(WINDOW, len(X) + 1):
        matrices[end - 1] = kendall_matrix(X[end - WINDOW : end], n_jobs=1)
    return matrices


def ratios() -> Iterator[tuple[str, float, str, str, float]]:
    """The work, its ratio, the unit, and the target with its direction."""
    rng = np.random.default_rng(0)

    def messy(X: Floats) -> Floats:
        return np.where(rng.random(X.shape) < 0.05, np.nan, X.round(1))

    returns = rng.standard_normal((2520, 100)) + rng.standard_normal((2520, 1))
    for name, X in {"clean": returns, "ties and gaps": messy(returns)}.items():
        calls: tuple[Call, Call] = (
            partial(window_by_window, X),
            partial(rolling_kendall, X, WINDOW, n_jobs=1),
        )
        np.testing.assert_allclose(calls[0]()[::100], calls[1]()[::100], rtol=0, atol=1e-12)
        afresh, updated = in_turns(*calls, rounds=2)
        unit = "times the speed of a matrix for each window"
        yield f"rolling, 2,520 x 100, {name}", afresh / updated, unit, "at least", 8

    counts = rng.poisson(np.geomspace(0.06, 3, 2000), (200, 2000)).astype(float)
    tables = {
        "500 x 240": rng.standard_normal((500, 240)),
        "500 x 240, ties and gaps": messy(rng.standard_normal((500, 240))),
        "100 x 2,000": rng.standard_normal((100, 2000)),
        "200 x 2,000 sparse counts with gaps": messy(counts),
    }
    for name, X in tables.items():
        calls = partial(kendall_test, X, n_jobs=1), partial(kendall_matrix, X, n_jobs=1)
        tested, plain = in_turns(*calls, rounds=3)
        yield f"kendall_test, {name}", tested / plain, "times the matrix's time", "at most", 3
