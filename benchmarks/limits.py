"""Our kernels against what the CPU can do, and against each other."""

from collections.abc import Iterator
from itertools import product
from typing import Any

import numpy as np

from benchmarks.contenders import Call
from benchmarks.measure import best_time
from blocktau._types import Floats
from blocktau.kernels import (
    PlainTaus,
    Settings,
    _native,
    cut_into_panels,
    instruction_set,
    rank_columns,
)
from blocktau.kernels.costs import counting
from blocktau.kernels.gram import gram_seconds
from blocktau.kernels.source import Panel
from blocktau.kernels.threads import run_all

BYTES = 2**29
LENGTHS = (10, 30, 100, 300, 1000, 2000, 3000, 4000, 6000, 10_000, 16_000, 100_000, 1_000_000)
WIDTHS = (2, 4, 8, 16, 64, 500, 5000)
# A method that the cost model puts beyond this many seconds is not tried.
PATIENCE = 2.0


def in_turns(*calls: Call, rounds: int = 15) -> list[float]:
    """Each call's best time. They take turns, so that a slow spell of the machine hits all."""
    return list(
        np.min([[best_time(call, 0.05, 1) for call in calls] for _ in range(rounds)], axis=0)
    )


def in_registers(threads: int = 1) -> Call:
    """Xor and popcount of BYTES on each thread, with no memory behind them."""

    def spin(_: int) -> None:
        _native.popcount_in_registers(instruction_set(), BYTES)

    return lambda: run_all(spin, range(threads), threads)


def gram_and_limit(X: Floats) -> tuple[float, float]:
    """Bytes a second. Packing counts as the kernel's time, and padding not as its work."""
    n, p = X.shape
    ranks, columns, out = rank_columns(X.T.__getitem__, n, p), np.arange(p), np.empty((p, p))
    arguments = instruction_set(), ranks.values, columns, columns, True, False, 0, n, out
    kernel, limit = in_turns(lambda: _native.gram_scores(*arguments), in_registers(), rounds=40)
    return n * (n - 1) / 16 * p * (p - 1) / 2 / kernel, BYTES / limit


class Forced(PlainTaus):
    gram = False

    def prefers_gram(self, panel: Panel) -> bool:
        return self.gram


def by_method(X: Floats, settings: Settings, gram: bool) -> Call:
    def call() -> None:
        source = Forced(rank_columns(X.T.__getitem__, *X.shape), settings)
        source.gram = gram
        for _ in source.panels(cut_into_panels(np.arange(X.shape[1]))):
            pass

    return call


def method_choices(rng: np.random.Generator) -> Iterator[dict[str, Any]]:
    """For each size: both methods' times, and that of the one chosen over the better."""
    settings = Settings(True, 2, instruction_set(), 1)
    for n, p, tied in product(LENGTHS, WIDTHS, (False, True)):
        panels = cut_into_panels(np.arange(p))
        expected = {
            "gram": sum(gram_seconds(settings.simd, n, panel, tied) for panel in panels),
            "counting": counting(n, p * (p - 1) // 2, tied),
        }
        if min(expected.values()) > PATIENCE / 2:
            continue
        X = rng.standard_normal((n, p)).round(1 if tied else 15)
        source = PlainTaus(rank_columns(X.T.__getitem__, n, p), settings)
        chosen = "gram" if source.prefers_gram(panels[0]) else "counting"
        calls = {m: by_method(X, settings, m == "gram") for m in expected if expected[m] < PATIENCE}
        times = dict(zip(calls, in_turns(*calls.values(), rounds=3), strict=True))
        yield {
            "n": n,
            "p": p,
            "ties": tied,
            "chosen": chosen,
            **times,
            "regret": times[chosen] / min(times.values()),
        }
