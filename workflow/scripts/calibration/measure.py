"""Puts every test and interval to one hard case, and judges whether each keeps its level."""

import warnings
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from scipy import stats

from blocktau.estimators import CalibrationWarning, UndefinedTauWarning
from blocktau.simulation import stream
from scripts.batches import write_batches
from scripts.calibration.backtests import BACKTEST_TRIALS, Losses
from scripts.calibration.cases import Case
from scripts.calibration.trials import TRIALS, Trial
from scripts.job import running
from scripts.progress import with_progress

# A 5% test or a 95% interval fails if it errs significantly more often than this.
MOST_ERRORS, SIGNIFICANCE = 0.08, 0.025
FAMILIES = {"cases": (Case, TRIALS), "backtests": (Losses, BACKTEST_TRIALS)}


def outcome(trial: Trial, case: Case | Losses, rng: np.random.Generator) -> bool | None:
    """Return the trial's result, or None if the method warned, refused the data or gave NaN."""
    with warnings.catch_warnings():
        warnings.simplefilter("error", CalibrationWarning)
        warnings.simplefilter("ignore", UndefinedTauWarning)
        try:
            return trial.run(case, rng)
        except (CalibrationWarning, ValueError):
            return None


def summary(measure: str, calls: int, count: int, hits: int) -> dict[str, Any]:
    """Summarise the `count` calls that gave an answer without a warning. `hits` answered True."""
    rate, errors = (
        hits / count if count else np.nan,
        count - hits if measure == "coverage" else hits,
    )
    keeps_level = stats.binom.sf(errors - 1, count, MOST_ERRORS) > SIGNIFICANCE
    return {
        "replications": calls,
        "warned": 1 - count / calls,
        "rate": rate,
        "rate_se": np.sqrt(rate * (1 - rate) / max(1, count)),
        "verdict": "" if measure == "power" else "holds" if keeps_level else "fails",
    }


def calibrate(
    name: str,
    case: dict[str, Any],
    seed: int,
    replications: int,
    trials: list[Trial] | None = None,
    family: str = "cases",
) -> Iterator[dict[str, Any]]:
    kind, usual = FAMILIES[family]
    for trial in with_progress(trials or usual, name):
        rng = stream(seed, "calibration", case, trial.method, trial.measure)
        outcomes = [outcome(trial, kind(**case), rng) for _ in range(replications)]
        labels = {"case": name, "method": trial.method, "measure": trial.measure}
        counts = replications, replications - outcomes.count(None), outcomes.count(True)
        yield labels | summary(trial.measure, *counts) | {"family": family}


def judged_together(batches: pd.DataFrame) -> dict[str, Any]:
    """Return the columns of the summary of all batches, in which each answer counts once."""
    count = (batches["replications"] * (1 - batches["warned"])).round()
    counts = batches.assign(count=count, hits=(count * batches["rate"]).round())
    sums = counts.groupby(["method", "measure"], sort=False)[
        ["replications", "count", "hits"]
    ].sum()
    rows = pd.DataFrame(
        summary(row[1], *map(int, row[2:])) for row in sums.reset_index().to_numpy()
    )
    return {str(name): column for name, column in rows.items()}


if __name__ == "__main__":
    with running(globals()) as job:
        write_batches(job, "table", calibrate, **job.params.settings)
