"""blocktau beside its peers, on the same data in one run. Answers are compared before times."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from benchmarks import extensions, limits, reading
from benchmarks.contenders import GROUPS, POINTS, blocktau_call
from benchmarks.measure import is_present, measure
from blocktau._types import Floats
from blocktau.cpu import cpu_name
from blocktau.estimators import average_blocks, intergroup_tau, kendall_matrix
from blocktau.kernels import instruction_set, thread_count
from blocktau.storage import write_table
from scripts.job import running, tell
from scripts.progress import with_progress

Row = dict[str, Any]
PEERS = ("pandas", "SciPy", "pcaPP", "wdm")
# name: n, p, work, peers, the columns that peers are timed on, and the target with AVX-512 and
# AVX2.
RACES: dict[str, tuple[int, int, str, tuple[str, ...], int, tuple[int, int]]] = {
    "full matrix, 500 x 240": (500, 240, "matrix", PEERS, 240, (150, 40)),
    "full matrix, 100 x 2,000": (100, 2000, "matrix", PEERS, 500, (300, 100)),
    "full matrix, 3,800 x 240": (3800, 240, "matrix", PEERS, 60, (35, 12)),
    "full matrix, 100,000 x 10": (100_000, 10, "matrix", PEERS, 10, (6, 6)),
    "full matrix, 1,000,000 x 4": (1_000_000, 4, "matrix", PEERS, 4, (3, 3)),
    "all block means, 500 x 2,000": (500, 2000, "block means", PEERS, 200, (1000, 1000)),
    "conditional, 11 points, 500 x 240": (500, 240, "conditional", ("wdm",), 60, (30, 30)),
    "one pair, n = 100": (100, 2, "matrix", ("SciPy",), 2, (3, 3)),
}
# SciPy's loop pays a fixed price for each pair, so few columns show its rate.
SCIPY_COLUMNS = 60
SPARE_MEGABYTES_A_THREAD = 64


def data(n: int, p: int) -> Floats:
    rng = np.random.default_rng([n, p])
    return rng.standard_normal((n, p)) + rng.standard_normal((n, 1))


def require_same(ours: Any, theirs: Any, what: str) -> None:
    if not (gap := np.abs(np.ravel(ours) - np.ravel(theirs)).max()) < 1e-10:
        raise AssertionError(f"{what}: the answers differ by {gap:.2g}.")


def race(name: str) -> Iterator[Row]:
    """A peer that is timed on fewer columns has its time scaled by the number of pairs."""
    n, p, work, peers, most, _ = RACES[name]
    X = data(n, p)
    ours, peer_work = measure("blocktau", X, work), "matrix" if work == "block means" else work
    matrices = blocktau_call(X, peer_work, 1)()
    if work == "block means":
        means = average_blocks(np.asarray(matrices), np.arange(p) % GROUPS)[:GROUPS, :GROUPS]
        require_same(np.triu(ours.answer.reshape(GROUPS, GROUPS), 1), np.triu(means, 1), name)
    yield {
        "work": name,
        "contender": "blocktau",
        "columns": p,
        "seconds": ours.seconds,
        "megabytes": ours.megabytes,
    }
    for peer in peers:
        if not is_present(peer):
            yield {"work": name, "contender": peer, "note": "absent"}
            continue
        k = min(most, SCIPY_COLUMNS) if peer == "SciPy" else most
        theirs = measure(peer, X[:, :k], peer_work)
        require_same(
            matrices[0, 1] if p == 2 else matrices[..., :k, :k], theirs.answer, f"{name}, {peer}"
        )
        seconds = theirs.seconds * p * (p - 1) / (k * (k - 1))
        yield {
            "work": name,
            "contender": peer,
            "columns": k,
            "seconds": seconds,
            "megabytes": theirs.megabytes,
        }


def verdict(
    work: str, measured: float, unit: str, bound: str, target: float, note: str = ""
) -> Row:
    met = measured >= target if bound == "at least" else measured <= target
    outcome = "not measured" if np.isnan(measured) else "met" if met else "missed"
    return {
        "work": work,
        "measured": measured,
        "unit": unit,
        "bound": bound,
        "target": target,
        "outcome": outcome,
        "note": note,
    }


def against_peers(times: pd.DataFrame) -> Iterator[Row]:
    spare = []
    for name, (n, p, work, _, _, targets) in RACES.items():
        rows = times[times["work"] == name]
        ours, best = rows.iloc[0], rows.iloc[1:].sort_values("seconds").iloc[0]
        absent = ", ".join(rows.loc[rows["seconds"].isna(), "contender"])
        note = f"{best['contender']}, {ours['seconds'] * 1e3:.3g} ms" + (
            absent and f"; absent: {absent}"
        )
        target = targets[instruction_set() != "avx512"]
        yield verdict(
            name,
            best["seconds"] / ours["seconds"],
            "times the fastest peer's speed",
            "at least",
            target,
            note,
        )
        output = {"matrix": p * p, "conditional": len(POINTS) * p * p}.get(work, 0)
        spare.append(ours["megabytes"] - (8 * output + 4 * n * p) / 1e6)
    yield verdict(
        "memory, worst of the above",
        max(spare),
        "MB past output and ranks",
        "at most",
        SPARE_MEGABYTES_A_THREAD,
    )


def against_ourselves(choices: pd.DataFrame) -> Iterator[Row]:
    X = data(500, 240)
    messy = np.where(np.random.default_rng(0).random(X.shape) < 0.05, np.nan, X.round(1))
    require_same(
        kendall_matrix(messy)[:20, :20],
        pd.DataFrame(messy[:, :20]).corr("kendall"),
        "ties and gaps",
    )
    rough, clean = limits.in_turns(blocktau_call(messy, "matrix", 1), blocktau_call(X, "matrix", 1))
    yield verdict(
        "500 x 240, ties and 5% gaps", rough / clean, "times the clean time", "at most", 3
    )

    late, groups = X.copy(), np.arange(240) % GROUPS
    late[:250, ::3] = np.nan
    for name, table in {
        "clean": X,
        "ties": X.round(1),
        "late listings": late,
        "scattered gaps": messy,
    }.items():
        yield verdict(
            f"standard errors, {name}",
            max(price_of_errors(table, groups, a) for a in ("block", "row", "diag", "random")),
            "times the estimate, worst averaging",
            "at most",
            3,
        )

    long, cores = data(3800, 240), thread_count(None)
    calls = [blocktau_call(long, "matrix", threads) for threads in (1, 2)]
    one, two, alone, both = limits.in_turns(*calls, limits.in_registers(), limits.in_registers(2))
    note = f"the register loop gains {2 * alone / both:.2f}"
    yield verdict(
        "two threads, 3,800 x 240", one / two, "times one thread's speed", "at least", 1.7, note
    )

    rate, limit = limits.gram_and_limit(X)
    yield verdict(
        "Gram kernel, 500 x 240",
        rate / limit,
        "of the limit",
        "at least",
        0.6,
        f"limit {limit / 1e9:.0f} GB/s",
    )
    worst = choices.iloc[choices["regret"].argmax()]
    note = f"{len(choices)} sizes; worst at {worst['n']} x {worst['p']}"
    yield verdict(
        "choice of method", worst["regret"], "times the better one's time", "at most", 1.3, note
    )

    large = measure("blocktau", data(2000, 5000), threads=cores, once=True)
    spare = (large.megabytes - (8 * 5000**2 + 4 * 2000 * 5000) / 1e6) / cores
    note = f"{large.seconds:.0f} s on {cores} threads"
    yield verdict(
        "memory, 2,000 x 5,000",
        spare,
        "MB a thread past output and ranks",
        "at most",
        SPARE_MEGABYTES_A_THREAD,
        note,
    )


def beyond_the_matrix() -> Iterator[Row]:
    for work, measured, unit, bound, target in [*extensions.ratios(), *reading.ratios()]:
        yield verdict(work, measured, unit, bound, target)


def price_of_errors(X: Floats, groups: Any, averaging: str) -> float:
    def estimate() -> Any:
        return intergroup_tau(X, groups, averaging=averaging, rng=0, n_jobs=1)

    with_errors, alone = limits.in_turns(lambda: estimate().se, lambda: estimate().tau, rounds=3)
    return with_errors / alone


if __name__ == "__main__":
    with running(globals()) as job:
        machine = {"cpu": cpu_name(), "instruction_set": instruction_set()}
        times = pd.DataFrame(
            row for name in with_progress(list(RACES), "peers") for row in race(name)
        )
        choices = pd.DataFrame(limits.method_choices(np.random.default_rng(0)))
        targets = pd.DataFrame(
            [*against_peers(times), *against_ourselves(choices), *beyond_the_matrix()]
        )
        for name, table in {"times": times, "choices": choices, "targets": targets}.items():
            write_table(table.assign(**machine), job.output(name))
        shown = targets.to_string(index=False, float_format="{:.3g}".format)
        for line in [*machine.values(), *shown.splitlines()]:
            tell(line)
