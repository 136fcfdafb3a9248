"""Puts every test and interval to one hard case, and judges whether each keeps its level."""

import warnings
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from scipy import stats

from blocktau._types import Floats
from blocktau.estimators import UndefinedTauWarning
from blocktau.simulation import Design
from blocktau.storage import write_table
from scripts.calibration.backtests import BACKTEST_TRIALS, Losses
from scripts.calibration.cases import Case
from scripts.calibration.trials import Trial, trials_of
from scripts.job import running
from scripts.simulation.stored import load_shards, values_of

# A 5% test or a 95% interval fails if it errs significantly more often than this.
MOST_ERRORS, SIGNIFICANCE = 0.08, 0.025
# From this many rows on, it also fails if it withholds significantly more answers than this.
ENOUGH_ROWS, MOST_WITHHELD = 1000, 0.1


def case_and_trials(
    family: str, settings: dict[str, Any], returns: Floats | None = None
) -> tuple[Case | Losses, list[Trial]]:
    if family == "backtests":
        return Losses(**settings), BACKTEST_TRIALS
    case = Case(**settings, returns=returns)
    return case, trials_of(case)


def outcome(
    samples: dict[Any, Any], rng: np.random.Generator, case: Case | Losses, trial: Trial
) -> dict[str, float]:
    """`hit` is NaN if the method refused the data or gave NaN. A warning excuses nothing."""
    with warnings.catch_warnings(action="ignore", category=UndefinedTauWarning):
        try:
            result = trial.run(case, samples[trial.draw], rng)
        except ValueError:
            result = None
    return {"hit": np.nan if result is None else float(result)}


def design_for(name: str, seed: int, case: Case | Losses, trials: list[Trial]) -> Design:
    def samples(rng: np.random.Generator) -> dict[Any, Any]:
        return {draw: draw(case, rng) for draw in dict.fromkeys(trial.draw for trial in trials)}

    estimators = {f"{t.method}: {t.measure}": partial(outcome, case=case, trial=t) for t in trials}
    return Design(name, seed, samples, {}, estimators=estimators)


def experiment(
    name: str, seed: int, family: str, case: dict[str, Any], returns: str | None = None
) -> Design:
    of_market = complete_returns(returns, case) if returns else None
    return design_for(name, seed, *case_and_trials(family, case, of_market))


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


def judged(case: Case | Losses, trials: list[Trial], shards: list[Any]) -> Iterator[dict[str, Any]]:
    must_answer = isinstance(case, Case) and case.n >= ENOUGH_ROWS
    (hits,), (warned,) = values_of(shards, "hit"), values_of(shards, "(warned)")
    for trial, own, warnings_given in zip(trials, hits, warned, strict=True):
        counts = len(own), int(np.sum(~np.isnan(own))), int(np.sum(own == 1))
        found = summary(trial.measure, *counts, must_answer)
        labels = {"method": trial.method, "measure": trial.measure}
        yield labels | found | {"warned": np.mean(warnings_given == 1)}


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
        name, family = job.wildcards.case, job.wildcards.family
        rows = judged(*case_and_trials(family, job.params.case), load_shards(job.input.shards))
        table = pd.DataFrame({"case": name} | row | {"family": family} for row in rows)
        write_table(table, job.output("table"))
