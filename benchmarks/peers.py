"""blocktau beside its peers, on the same data in one run. Answers are compared before times."""

from collections.abc import Iterator
from functools import partial
from operator import itemgetter
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from benchmarks.contenders import GROUPS, POINTS, blocktau_call
from benchmarks.measure import is_present, measure
from benchmarks.targets import Target, data, require_same
from blocktau._types import Floats
from blocktau.estimators import average_blocks
from blocktau.kernels import available_instruction_sets, instruction_set

Row = dict[str, Any]
SIGN_PRODUCT = "NumPy"
PEERS = ("pandas", "SciPy", "pcaPP", "wdm", SIGN_PRODUCT)
# SciPy's loop pays a fixed price for each pair, so few columns show its rate. The sign product's
# time grows as the pairs of rows do, so few rows show that.
SCIPY_COLUMNS, SIGN_PRODUCT_ROWS = 60, 1000
SPARE_MEGABYTES_A_THREAD = 64
TURNS = 3
LENGTHS = (10, 30, 100, 300, 1000, 3000, 10_000, 30_000, 100_000, 300_000, 1_000_000)


class Race(NamedTuple):
    """Libraries are timed on `columns`. `leads` has the target over them, by instruction set."""

    n: int
    p: int
    columns: int
    leads: dict[str, int]
    work: str = "matrix"
    peers: tuple[str, ...] = PEERS

    @property
    def peer_work(self) -> str:
        return "matrix" if self.work == "block means" else self.work


def leads(avx512: int, avx2: int, **others: int) -> dict[str, int]:
    return {"avx512": avx512, "avx2": avx2, **others}


RACES = {
    "full matrix, 500 x 240": Race(500, 240, 240, leads(150, 80, portable=25, neon=25)),
    "full matrix, 100 x 2,000": Race(100, 2000, 500, leads(300, 100)),
    "full matrix, 1,260 x 500": Race(1260, 500, 100, leads(80, 60)),
    "full matrix, 3,800 x 240": Race(3800, 240, 60, leads(75, 75, portable=25, neon=25)),
    "full matrix, 10,000 x 100": Race(10_000, 100, 30, leads(55, 55)),
    "full matrix, 100,000 x 10": Race(100_000, 10, 10, leads(15, 15)),
    "full matrix, 1,000,000 x 4": Race(1_000_000, 4, 4, leads(9, 9)),
    "all block means, 500 x 2,000": Race(
        500, 2000, 200, leads(1000, 1000), "block means", PEERS[:-1]
    ),
    "conditional, 11 points, 500 x 240": Race(500, 240, 60, leads(60, 60), "conditional", ("wdm",)),
    "one pair, n = 10,000,000": Race(10**7, 2, 2, leads(5, 5), peers=("SciPy", "pcaPP")),
    "one pair, n = 100": Race(100, 2, 2, leads(3, 3), peers=("SciPy",)),
}


def ours_on(simd: str) -> str:
    return "blocktau" if simd == instruction_set() else f"blocktau, {simd}"


def time_ours(name: str, race: Race, X: Floats, matrices: Floats, simd: str) -> Row:
    seconds, megabytes, answer = measure("blocktau", X, race.work, simd=simd)
    if race.work == "block means":
        means = average_blocks(matrices, np.arange(race.p) % GROUPS)[:GROUPS, :GROUPS]
        require_same(np.triu(answer.reshape(GROUPS, GROUPS), 1), np.triu(means, 1), name)
    else:
        np.testing.assert_array_equal(answer, matrices.ravel(), err_msg=f"{name}, {simd}")
    return {"columns": race.p, "seconds": seconds, "megabytes": megabytes}


def time_peer(name: str, race: Race, X: Floats, matrices: Floats, peer: str) -> Row:
    """A peer that is timed on less has its time scaled by the pairs of rows and of columns."""
    n, p = X.shape
    rows, k = n, min(race.columns, SCIPY_COLUMNS) if peer == "SciPy" else race.columns
    if peer == SIGN_PRODUCT:
        rows, k = min(n, SIGN_PRODUCT_ROWS), p
    seconds, megabytes, answer = measure(peer, X[:rows, :k], race.peer_work)
    ours = matrices[..., :k, :k] if rows == n else blocktau_call(X[:rows], race.work, 1)()
    require_same(ours[0, 1] if answer.size == 1 else ours, answer, f"{name}, {peer}")
    seconds *= p * (p - 1) / (k * (k - 1)) * n * (n - 1) / (rows * (rows - 1))
    return {"columns": k, "seconds": seconds, "megabytes": megabytes}


def timed(name: str, race: Race, X: Floats | None = None) -> Iterator[Row]:
    """We and the fastest library take turns, so that no slow spell decides a lead."""
    X = data(race.n, race.p) if X is None else X
    given = name, race, X, np.asarray(blocktau_call(X, race.peer_work, 1)())
    paths = [s for s in available_instruction_sets() if s == instruction_set() or s in race.leads]
    ours = {ours_on(simd): partial(time_ours, *given, simd) for simd in paths[::-1]}
    timers = ours | {
        peer: partial(time_peer, *given, peer) for peer in race.peers if is_present(peer)
    }
    best = {contender: timer() for contender, timer in timers.items()}
    libraries = sorted(best.keys() - {*ours, SIGN_PRODUCT}, key=lambda c: best[c]["seconds"])
    for contender in [*ours, *libraries[:1]] * (TURNS - 1):
        best[contender] = min(best[contender], timers[contender](), key=itemgetter("seconds"))
    for contender in (*ours, *race.peers):
        yield {"work": name, "contender": contender} | best.get(contender, {"note": "absent"})


def on_real_returns(name: str, returns: pd.DataFrame) -> Iterator[Row]:
    """Of the libraries, only pandas leaves out gaps pair by pair."""
    X = returns.loc[:, returns.nunique() > 1].to_numpy()
    peers = ("pandas",) if np.isnan(X).any() else PEERS
    race = Race(*X.shape, min(60, X.shape[1]), {}, peers=peers)
    return timed(f"returns of {name}, {len(X):,} x {X.shape[1]}", race, X)


def lead_of(times: pd.DataFrame, ours: str = "blocktau") -> tuple[float, float, str]:
    """Over the fastest library and over the sign product; and a note."""
    seconds = times.set_index("contender")["seconds"]
    libraries = seconds.filter(PEERS[:-1]).sort_values()
    note = f"{libraries.index[0]}, {seconds[ours] * 1e3:.3g} ms"
    if absent := ", ".join(libraries.index[libraries.isna()]):
        note += f"; absent: {absent}"
    return (
        libraries.iloc[0] / seconds[ours],
        seconds.get(SIGN_PRODUCT, np.nan) / seconds[ours],
        note,
    )


def lead_at(n: int) -> Row:
    """With about a million values, as far as the sizes of `RACES` go."""
    p = min(240, max(4, 10**6 // n))
    race = Race(n, p, min(p, max(4, int((2e6 / n) ** 0.5))), {})
    libraries, sign_product, note = lead_of(pd.DataFrame(timed(f"{n} x {p}", race)))
    return {"n": n, "p": p, "libraries": libraries, "sign_product": sign_product, "note": note}


def targets(times: pd.DataFrame, by_length: pd.DataFrame) -> Iterator[Target]:
    spare = []
    for name, race in RACES.items():
        rows = times[times["work"] == name]
        for simd in filter(race.leads.__contains__, available_instruction_sets()[::-1]):
            lead, _, note = lead_of(rows, ours_on(simd))
            work = name if simd == instruction_set() else f"{name}, {simd}"
            unit = "times the fastest peer's speed"
            yield Target(work, lead, unit, "at least", race.leads[simd], note)
        if SIGN_PRODUCT in race.peers:
            yield Target(name, lead_of(rows)[1], "times the sign product's speed", "at least", 5)
        output = {"matrix": 1, "conditional": len(POINTS)}.get(race.work, 0) * race.p**2
        megabytes = rows.set_index("contender")["megabytes"]["blocktau"]
        if race.n <= 10**6:  # ranking a longer column takes more, at 28 bytes a row
            spare.append(megabytes - (8 * output + 4 * race.n * race.p) / 1e6)
    worst = by_length.iloc[by_length["sign_product"].argmin()]
    unit, note = "times the sign product's speed", f"at {worst['n']} x {worst['p']}"
    yield Target("worst length", worst["sign_product"], unit, "at least", 5, note)
    unit = "MB past output and ranks"
    yield Target(
        "memory, worst of the above", max(spare), unit, "at most", SPARE_MEGABYTES_A_THREAD
    )
