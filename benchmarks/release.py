"""Calls that no other library offers, beside the same calls in an earlier release.

The release is taken from the repository's history, so without git these are not measured.
"""

import json
import os
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import pandas as pd

import blocktau as bt
from benchmarks.targets import Target, data

RELEASE, ROOT = "226bc0f", Path(__file__).resolve().parents[1]
TURNS = 2


def prices(days: int, assets: int) -> pd.DataFrame:
    """Simulate eight sectors of one market."""
    rng = np.random.default_rng(0)
    sectors = rng.standard_normal((days, 8))[:, np.arange(assets) % 8]
    returns = (data(days, assets) + 0.7 * sectors) / 150
    return pd.DataFrame(np.exp(returns.cumsum(axis=0)), pd.bdate_range("2000-01-03", periods=days))


def cross_validated(X: Any) -> Any:
    z = np.random.default_rng(0).random(len(X))
    return bt.conditional_kendall_matrix(X, z, [0.5], bandwidth="cv", n_jobs=1)[0, 0, 1:]


def weighted_errors(X: Any) -> Any:
    weights = np.random.default_rng(0).uniform(0.1, 1, len(X))
    return bt.intergroup_tau(X, np.arange(X.shape[1]) % 5, weights=weights, n_jobs=1).se


def forecast(table: Any) -> Any:
    return bt.risk.forecast(table).table["var"]


def backtest(table: Any) -> Any:
    return bt.risk.backtest(table).daily.groupby(["method", "alpha"])["var"].tail(250)


# Each call, how to make its input and of which size, and the speed-up that is its target.
CALLS: dict[str, tuple[Callable[[Any], Any], Callable[[int, int], Any], int, int, float]] = {
    'bandwidth="cv", 2,500 x 50': (cross_validated, data, 2500, 50, 5),
    "weighted standard errors, 25,000 x 50": (weighted_errors, data, 25_000, 50, 5),
    "forecast, 2,520 days x 500 assets": (forecast, prices, 2520, 500, 3),
    "forecast, 600 days x 1,500 assets": (forecast, prices, 600, 1500, 3),
    "backtest, 5,800 days x 10 assets": (backtest, prices, 5800, 10, 3),
}


def build_release(folder: str) -> bool:
    archive = subprocess.run(["git", "archive", RELEASE], cwd=ROOT, capture_output=True)
    if archive.returncode == 0:
        subprocess.run(["tar", "x"], input=archive.stdout, cwd=folder, check=True)
        build = [sys.executable, "setup.py", "build_ext", "--inplace"]
        subprocess.run(build, cwd=folder, check=True, capture_output=True)
    return archive.returncode == 0


def timed(work: str, library: Path) -> tuple[float, list[float]]:
    own = {"PYTHONPATH": f"{library / 'src'}{os.pathsep}{ROOT}", "OPENBLAS_NUM_THREADS": "1"}
    if library != ROOT:
        own["BLOCKTAU_KERNELS"] = ""
    command = [sys.executable, "-W", "ignore", "-m", "benchmarks.release", work]
    seconds, answer = json.loads(subprocess.check_output(command, env=os.environ | own))
    return seconds, answer


def targets() -> Iterator[Target]:
    unit = f"times the speed of release {RELEASE}"
    with TemporaryDirectory() as folder:
        is_built = (ROOT / ".git").exists() and build_release(folder)
        for work, (*_, target) in CALLS.items():
            if not is_built:
                yield Target(work, np.nan, unit, "at least", target, "the release is absent")
                continue
            turns = [[timed(work, one) for one in (ROOT, Path(folder))] for _ in range(TURNS)]
            (now, ours), (then, theirs) = map(min, zip(*turns, strict=True))
            apart = np.nanmax(np.abs(np.divide(ours, theirs) - 1))
            if not apart < 1e-3:
                raise AssertionError(f"{work} differs from the release's by {apart:.2%}.")
            note = f"{now:.3g} s; results within {apart:.0e}"
            yield Target(work, then / now, unit, "at least", target, note)


if __name__ == "__main__":
    if hasattr(os, "sched_setaffinity"):  # the VaR has no argument for the number of threads
        os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    call, make, n, p, _ = CALLS[sys.argv[1]]
    call(make(600, 6))  # so that imports are not timed
    given, start = make(n, p), time.perf_counter()
    found = call(given)
    print(json.dumps([time.perf_counter() - start, np.ravel(found).tolist()]))
