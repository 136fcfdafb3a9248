"""What rolling, testing, errors, groups and changing books cost, beside our own plain estimates."""

from collections.abc import Iterator
from functools import partial

import numpy as np
import pandas as pd

from benchmarks.contenders import GROUPS, Call
from benchmarks.limits import in_turns
from benchmarks.measure import measure
from benchmarks.targets import Target, data, with_gaps, with_ties_and_gaps
from blocktau._types import Floats, Indices
from blocktau.estimators import (
    RunningKendall,
    conditional_intergroup_tau,
    conditional_test,
    intergroup_tau,
    kendall_matrix,
    kendall_test,
    rolling_kendall,
)
from blocktau.risk import backtest

WINDOW = 250


def window_by_window(X: Floats, step: int = 1) -> Floats:
    rows = range(0, len(X), step)
    matrices = np.full((len(rows), X.shape[1], X.shape[1]), np.nan)
    for matrix, row in zip(matrices, rows, strict=True):
        if row + 1 >= WINDOW:
            matrix[:] = kendall_matrix(X[row + 1 - WINDOW : row + 1], n_jobs=1)
    return matrices


def row_by_row(X: Floats, step: int) -> Floats:
    running, rows = RunningKendall(WINDOW), range(0, len(X), step)
    return np.array([running.update(X[max(0, row + 1 - step) : row + 1]).tau for row in rows])


def rolling() -> Iterator[Target]:
    returns = data(2520, 100)
    for name, X in {"clean": returns, "ties and gaps": with_ties_and_gaps(returns)}.items():
        calls: tuple[Call, Call] = (
            partial(window_by_window, X),
            partial(rolling_kendall, X, WINDOW, n_jobs=1),
        )
        np.testing.assert_allclose(calls[0]()[::100], calls[1]()[::100], rtol=0, atol=1e-12)
        afresh, updated = in_turns(*calls, rounds=2)
        unit = "times the speed of a matrix for each window"
        yield Target(f"rolling, 2,520 x 100, {name}", afresh / updated, unit, "at least", 8)

    X, ratios = data(2520, 300), {}
    for step in (3, 10, 30, 250):
        chosen, *others = in_turns(
            partial(rolling_kendall, X, WINDOW, step=step, n_jobs=1),
            partial(window_by_window, X, step),
            partial(row_by_row, X, step),
            rounds=2,
        )
        ratios[step] = chosen / min(others)
    step, unit = max(ratios, key=ratios.__getitem__), "times the better of updating and a loop"
    yield Target("rolling, 2,520 x 300, worst step", ratios[step], unit, "at most", 1.3, f"{step=}")


def testing() -> Iterator[Target]:
    rng = np.random.default_rng(0)
    counts = rng.poisson(np.geomspace(0.06, 3, 2000), (200, 2000)).astype(float)
    tables = {
        "500 x 240": rng.standard_normal((500, 240)),
        "500 x 240, ties and gaps": with_ties_and_gaps(rng.standard_normal((500, 240))),
        "100 x 2,000": rng.standard_normal((100, 2000)),
        "200 x 2,000 sparse counts with gaps": with_ties_and_gaps(counts),
    }
    for name, X in tables.items():
        calls = partial(kendall_test, X, n_jobs=1), partial(kendall_matrix, X, n_jobs=1)
        tested, plain = in_turns(*calls, rounds=3)
        yield Target(
            f"kendall_test, {name}", tested / plain, "times the matrix's time", "at most", 3
        )


def price_of_errors(X: Floats, groups: Indices, averaging: str) -> float:
    estimate = partial(intergroup_tau, X, groups, averaging=averaging, rng=0, n_jobs=1)
    with_errors, alone = in_turns(lambda: estimate().se, lambda: estimate().tau, rounds=3)
    return with_errors / alone


def errors() -> Iterator[Target]:
    X, groups = data(500, 240), np.arange(240) % GROUPS
    late = X.copy()
    late[:250, ::3] = np.nan
    tables = {
        "clean": X,
        "ties": X.round(1),
        "late listings": late,
        "scattered gaps": with_ties_and_gaps(X),
    }
    for name, table in tables.items():
        worst = max(price_of_errors(table, groups, a) for a in ("block", "row", "diag", "random"))
        unit = "times the estimate, worst averaging"
        yield Target(f"standard errors, {name}", worst, unit, "at most", 3)
    price = price_of_errors(data(500, 800), np.arange(800) // 2, "block")
    yield Target("standard errors, 400 groups of 2", price, "times the estimate", "at most", 3)


def coverage_when_pooled(samples: int = 2000) -> Iterator[Target]:
    """A correlation of 1/2 is a tau of 1/3."""
    rng, groups, covered = np.random.default_rng(0), np.arange(120) % 2, 0
    for seed in range(samples):
        X = with_gaps(rng.standard_normal((500, 120)) + rng.standard_normal((500, 1)), seed)
        low, high = intergroup_tau(X, groups, n_jobs=1).confint(within=False)
        covered += low[0, 1] <= 1 / 3 <= high[0, 1]
    for bound, target in (("at least", 0.93), ("at most", 0.97)):
        work, note = "95% intervals, scattered gaps", f"{samples} samples of 500 x 120"
        yield Target(work, covered / samples, "coverage", bound, target, note)


def testing_a_covariate() -> Iterator[Target]:
    at = np.linspace(0, 1, 11)
    for n, p, size in ((500, 8, 2), (500, 240, GROUPS), (2500, 50, 5)):
        X, z, groups = data(n, p), np.random.default_rng(0).random(n), np.arange(p) % size
        curves = partial(conditional_intergroup_tau, X, z, at, groups, bandwidth=0.2, n_jobs=1)
        tested, drawn = in_turns(
            partial(conditional_test, X, z, groups, rng=0, n_jobs=1),
            lambda curves=curves: curves().se,  # type: ignore[misc]
            rounds=3,
        )
        unit = "times the time of curves at 11 points with standard errors"
        yield Target(f"conditional_test, {n:,} x {p}", tested / drawn, unit, "at most", 20)


def finding_groups() -> Iterator[Target]:
    n, p, rng = 500, 2400, np.random.default_rng(0)
    market, sectors = rng.standard_normal((n, 1)), rng.standard_normal((n, 8))[:, np.arange(p) % 8]
    for name, loads in {"even": np.ones(2), "uneven": rng.uniform(0.3, 1.5, (2, p))}.items():
        X = rng.standard_normal((n, p)) + 0.7 * loads[0] * market + loads[1] * sectors
        found, matrix = measure("blocktau", X, "groups", once=True), measure("blocktau", X)
        work = f"find_groups, 500 x 2,400, {name} taus"
        for field, unit in (("seconds", "time"), ("megabytes", "memory")):
            own, note = getattr(found, field), f"{getattr(found, field):.3g} {field}"
            yield Target(
                work,
                own / getattr(matrix, field),
                f"times the matrix's {unit}",
                "at most",
                10,
                note,
            )


def changing_books() -> Iterator[Target]:
    for days, assets in ((1260, 50), (2520, 20), (2520, 200)):
        dates, rng = pd.bdate_range("2010-01-04", periods=days), np.random.default_rng(0)
        prices = pd.DataFrame(np.exp(data(days, assets).cumsum(axis=0) / 100), dates)
        book = pd.DataFrame(rng.normal(1, 0.5, prices.shape), dates)
        for name, methods in (("six methods", None), ("dynamic alone", "dynamic")):
            changing, fixed = in_turns(
                partial(backtest, prices, book, methods=methods),
                partial(backtest, prices, book.iloc[-1], methods=methods),
                rounds=2,
            )
            work = f"backtest of a book that changes daily, {days:,} x {assets}, {name}"
            yield Target(work, changing / fixed, "times a fixed book's time", "at most", 3)
