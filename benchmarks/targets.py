"""A measurement beside its target."""

from typing import NamedTuple

import numpy as np

from blocktau._types import Floats


class Target(NamedTuple):
    """`bound` is "at least" or "at most"."""

    work: str
    measured: float
    unit: str
    bound: str
    target: float
    note: str = ""

    @property
    def outcome(self) -> str:
        if np.isnan(self.measured):
            return "not measured"
        margin = (self.measured - self.target) * (1 if self.bound == "at least" else -1)
        return "met" if margin >= 0 else "missed"

    def __str__(self) -> str:
        note = f" ({self.note})" if self.note else ""
        wanted = f"{self.bound} {self.target:g}: {self.outcome}"
        return f"{self.work}: {self.measured:.3g} {self.unit}{note}; {wanted}"


def data(n: int, p: int) -> Floats:
    rng = np.random.default_rng([n, p])
    return rng.standard_normal((n, p)) + rng.standard_normal((n, 1))


def with_gaps(X: Floats, seed: int = 0) -> Floats:
    return np.where(np.random.default_rng(seed).random(X.shape) < 0.05, np.nan, X)


def with_ties_and_gaps(X: Floats) -> Floats:
    return with_gaps(X.round(1))


def require_same(ours: Floats, theirs: Floats, what: str) -> None:
    np.testing.assert_allclose(np.ravel(ours), np.ravel(theirs), rtol=0, atol=1e-10, err_msg=what)
