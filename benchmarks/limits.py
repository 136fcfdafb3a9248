"""Our kernels against what the CPU can do, and against each other."""

import time
from collections.abc import Iterator
from itertools import chain, product
from typing import Any

import numpy as np
import pandas as pd

from benchmarks.contenders import Call, blocktau_call
from benchmarks.measure import best_time, measure
from benchmarks.peers import RACES, SPARE_MEGABYTES_A_THREAD
from benchmarks.targets import Target, data, require_same, with_ties_and_gaps
from blocktau._types import Floats
from blocktau.kernels import (
    Settings,
    _native,
    cut_into_panels,
    instruction_set,
    matrix_seconds,
    rank_columns,
    thread_count,
)
from blocktau.kernels.instruction_set import INSTRUCTION_SETS
from blocktau.kernels.methods import METHODS, Method, cheapest

BYTES = 2**29
LENGTHS = (10, 30, 100, 200, 300, 500, 1000, 2000, 4000, 10_000, 30_000, 100_000, 1_000_000)
WIDTHS = (2, 4, 8, 16, 64, 500, 5000)
# A method that the cost model puts beyond this many seconds is not tried.
PATIENCE = 1.0
# Rounding to so many decimals leaves no ties, some, many, and about seven levels.
DECIMALS = (15, 3, 1, 0)


def in_turns(*calls: Call, rounds: int = 15) -> list[float]:
    """Each call's best time. They take turns, so that a slow spell of the machine hits all."""
    times: list[list[float]] = []
    end = time.perf_counter() + 0.05 * rounds * len(calls)  # quick calls get more rounds
    while len(times) < rounds or time.perf_counter() < end:
        times.append([best_time(call, 0.005, 1) for call in calls])
    return list(np.min(times, axis=0))


def gram_and_limit(X: Floats) -> tuple[float, float]:
    """Bytes a second. Packing counts as the kernel's time, and padding not as its work."""
    n, p = X.shape
    ranks, columns, out = rank_columns(X.T.__getitem__, n, p), np.arange(p), np.empty((p, p))
    arguments = instruction_set(), ranks.values, columns, columns, True, False, 0, n, out
    kernel, limit = in_turns(
        lambda: _native.gram_scores(*arguments),
        lambda: _native.popcount_in_registers(instruction_set(), BYTES),
        rounds=40,
    )
    return n * (n - 1) / 16 * p * (p - 1) / 2 / kernel, BYTES / limit


def by_method(X: Floats, settings: Settings, method: Method) -> Call:
    def call() -> None:
        ranks = rank_columns(X.T.__getitem__, *X.shape)
        for _ in method.panels(ranks, cut_into_panels(np.arange(X.shape[1])), settings):
            pass

    return call


def method_choices(rng: np.random.Generator) -> Iterator[dict[str, Any]]:
    """For each size: each method's time, and that of the one chosen over the best."""
    simd = instruction_set()
    for n, p, decimals in product(LENGTHS, WIDTHS, DECIMALS):
        if matrix_seconds(n, p, 0) > PATIENCE / 2:
            continue
        X, panels = rng.standard_normal((n, p)).round(decimals), cut_into_panels(np.arange(p))
        ranks = rank_columns(X.T.__getitem__, n, p)
        expected = {m: sum(m.seconds(simd, ranks, one) for one in panels) for m in METHODS}
        if min(expected.values()) > PATIENCE / 2:
            continue
        chosen, settings = cheapest(simd, ranks, panels[0]).name, Settings(True, 2, simd, 1)
        calls = {m.name: by_method(X, settings, m) for m in METHODS if expected[m] < PATIENCE}
        times = dict(zip(calls, in_turns(*calls.values(), rounds=3), strict=True))
        regret = times[chosen] / min(times.values())
        yield {
            "n": n,
            "p": p,
            "ties": not ranks.are_distinct,
            "chosen": chosen,
            **times,
            "regret": regret,
            "decimals": decimals,
        }


def messy_over_clean(markets: dict[str, pd.DataFrame]) -> Iterator[Target]:
    sizes = [race[:2] for race in RACES.values() if race.work == "matrix" and race.p > 2]
    tables = chain(
        ((f"{n:,} x {p:,}, ties and 5% gaps", with_ties_and_gaps(data(n, p))) for n, p in sizes),
        (
            (f"returns of {name}", table.loc[:, table.nunique() > 1].to_numpy())
            for name, table in markets.items()
        ),
    )
    for name, X in tables:
        calls = [blocktau_call(table, "matrix", 1) for table in (X, data(*X.shape))]
        require_same(calls[0]()[:4, :4], pd.DataFrame(X[:, :4]).corr("kendall").to_numpy(), name)
        messy, clean = in_turns(*calls, rounds=5)
        yield Target(name, messy / clean, "times the clean time", "at most", 2.5)


def targets(choices: pd.DataFrame) -> Iterator[Target]:
    long = data(3800, 240)
    one, two = in_turns(*(blocktau_call(long, "matrix", threads) for threads in (1, 2)))
    yield Target("two threads, 3,800 x 240", one / two, "times one thread's speed", "at least", 1.7)

    if np.isfinite(INSTRUCTION_SETS[instruction_set()].compare):
        rate, limit = gram_and_limit(data(500, 240))
        note = f"limit {limit / 1e9:.0f} GB/s"
        yield Target("Gram kernel, 500 x 240", rate / limit, "of the limit", "at least", 0.6, note)

    worst = choices.iloc[choices["regret"].argmax()]
    unit, note = (
        "times the best one's time",
        f"{len(choices)} sizes; worst at {worst['n']} x {worst['p']}",
    )
    yield Target("choice of method", worst["regret"], unit, "at most", 1.3, note)

    cores = thread_count(None)
    large = measure("blocktau", data(2000, 5000), threads=cores, once=True)
    spare = (large.megabytes - (8 * 5000**2 + 4 * 2000 * 5000) / 1e6) / cores
    unit, note = "MB a thread past output and ranks", f"{large.seconds:.0f} s on {cores} threads"
    yield Target("memory, 2,000 x 5,000", spare, unit, "at most", SPARE_MEGABYTES_A_THREAD, note)
