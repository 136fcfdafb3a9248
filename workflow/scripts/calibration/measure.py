"""Puts every test and interval to one hard case, and judges whether each keeps its level."""

import warnings
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from scipy import stats

from blocktau._types import Floats
from blocktau.estimators import CalibrationWarning, UndefinedTauWarning
from blocktau.simulation import stream
from scripts.batches import write_batches
from scripts.calibration.backtests import BACKTEST_TRIALS, Losses
from scripts.calibration.cases import Case
from scripts.calibration.trials import Trial, trials_of
from scripts.job import running
from scripts.progress import with_progress

# A 5% test or a 95% interval fails if it errs significantly more often than this.
MOST_ERRORS, SIGNIFICANCE = 0.08, 0.025
# From this many rows on, it also fails if it withholds significantly more answers than this.
ENOUGH_ROWS, MOST_WITHHELD = 1000, 0.1


def outcome(
    trial: Trial, case: Case | Losses, rng: np.random.Generator
) -> tuple[bool | None, bool]:
    """Return the trial's result, and whether the method warned. A warning excuses nothing.

    The result is None if the method refused the data or gave NaN.
    """
    with warnings.catch_warnings(record=True) as said:
        warnings.simplefilter("always", CalibrationWarning)
        warnings.simplefilter("ignore", UndefinedTauWarning)
        try:
            result = trial.run(case, rng)
        except ValueError:
            result = None
    return result, any(warning.category is CalibrationWarning for warning in said)


def is_too_many(count: int, among: int, share: float) -> bool:
    return bool(stats.binom.sf(count - 1, among, share) <= SIGNIFICANCE)


def summary(
    measure: str, calls: int, count: int, hits: int, must_answer: bool = False
) -> dict[str, Any]:
    """Summarise the `count` calls that gave an answer. `hits` of them answered True."""
    rate = hits / count if count else np.nan
    errors = count - hits if measure == "coverage" else hits
    fails = is_too_many(errors, count, MOST_ERRORS) or (
        must_answer and is_too_many(calls - count, calls, MOST_WITHHELD)
    )
    return {
        "replications": calls,
        "withheld": 1 - count / calls,
        "must_answer": must_answer,
        "rate": rate,
        "rate_se": np.sqrt(rate * (1 - rate) / max(1, count)),
        "verdict": "" if measure == "power" else "fails" if fails else "holds",
    }


def calibrate(
    name: str,
    case: dict[str, Any],
    seed: int,
    replications: int,
    trials: list[Trial] | None = None,
    family: str = "cases",
    returns: Floats | None = None,
) -> Iterator[dict[str, Any]]:
    model = Case(**case, returns=returns) if family == "cases" else Losses(**case)
    usual = trials_of(model) if isinstance(model, Case) else BACKTEST_TRIALS
    must_answer = isinstance(model, Case) and model.n >= ENOUGH_ROWS
    for trial in with_progress(trials or usual, name):
        rng = stream(seed, "calibration", case, trial.method, trial.measure)
        results, warned = zip(
            *(outcome(trial, model, rng) for _ in range(replications)), strict=True
        )
        labels = {"case": name, "method": trial.method, "measure": trial.measure}
        counts = replications, replications - results.count(None), results.count(True)
        found = summary(trial.measure, *counts, must_answer)
        yield labels | found | {"warned": np.mean(warned), "family": family}


def judged_together(batches: pd.DataFrame) -> dict[str, Any]:
    """Return the columns of the summary of all batches, in which each answer counts once."""
    count = (batches["replications"] * (1 - batches["withheld"])).round()
    counts = batches.assign(count=count, hits=(count * batches["rate"]).round())
    by_trial = counts.groupby(["method", "measure", "must_answer"], sort=False)
    rows = pd.DataFrame(
        summary(measure, int(calls), int(answers), int(hits), must_answer)
        for _, measure, must_answer, calls, answers, hits in by_trial[
            ["replications", "count", "hits"]
        ]
        .sum()
        .reset_index()
        .to_numpy()
    )
    return {str(name): column for name, column in rows.items()}


def complete_returns(path: str, case: dict[str, Any]) -> Floats:
    """Return a market's returns with a row for each asset that has nearly all of them."""
    returns = pd.read_parquet(path)
    returns = returns.loc[:, returns.notna().mean() > 0.9]
    model = Case(**case)
    if len(returns) < 2.5 * model.n or returns.shape[1] < 2 * model.block_size:
        raise ValueError(
            f"The calibration needs 2.5 n days of 2 block_size assets, and {model.market} has "
            f"{len(returns):,} days of {returns.shape[1]}. Lower those settings of the case."
        )
    return returns.to_numpy().T


if __name__ == "__main__":
    with running(globals()) as job:
        settings = job.params.settings
        returns = (
            complete_returns(job.input.returns[0], settings["case"]) if job.input.returns else None
        )
        write_batches(job, "table", calibrate, returns=returns, **settings)
