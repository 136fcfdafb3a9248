"""The calibration's own rules: it must be able to fail, and a warning excuses nothing."""

import warnings

import numpy as np
import pandas as pd
import pytest
import yaml

import blocktau as bt
from scripts.calibration.cases import long_memory
from scripts.calibration.measure import case_and_trials, design_for, judged
from scripts.calibration.page import markdown
from scripts.calibration.trials import TRIALS, Trial
from tests.workflow.checkout import ROOT

ONE_PAIR = [trial for trial in TRIALS if trial.method == "kendall_test, one pair"][:1]
CASES = yaml.safe_load((ROOT / "config.yaml").read_text())["calibration"]["cases"]


def calibrate(name, settings, seed, count, trials=None, family="cases", returns=None):
    case, usual = case_and_trials(family, settings, returns)
    with warnings.catch_warnings(action="ignore"):
        results = bt.simulation.replicate(design_for(name, seed, case, trials or usual), 0, count)
    rows = judged(case, trials or usual, [results])
    return [row | {"case": name, "family": family} for row in rows]


def test_dependent_rows_fail_only_if_they_are_declared_independent():
    cases = {"declared": {"hac_lags": 0}, "default": {}, "fixed": {"hac_lags": 10}}
    table = pd.DataFrame(
        row
        for name, case in cases.items()
        for row in calibrate(name, case | {"autocorrelation": 0.7}, 0, 200, ONE_PAIR)
    )
    assert table["verdict"].tolist() == ["fails", "holds", "holds"]
    assert "3 sizes and coverages, 1 fail" in markdown(table)


def test_a_wrong_answer_fails_although_it_warns():
    def rejects(case, sample, rng):
        warnings.warn("This may be wrong.", bt.CalibrationWarning, stacklevel=1)
        return True

    (row,) = calibrate("any", {}, 0, 20, [Trial("test", "size", rejects)])
    assert (row["warned"], row["withheld"], row["verdict"]) == (1, 0, "fails")


@pytest.mark.parametrize(("n", "verdict"), [(999, "holds"), (1000, "fails")])
def test_a_long_sample_must_get_an_answer(n, verdict):
    (row,) = calibrate("any", {"n": n}, 0, 20, [Trial("test", "size", lambda *_: None)])
    assert (row["withheld"], row["verdict"]) == (1, verdict)


@pytest.mark.parametrize("name", ["clean", "chosen_bandwidth", "found_groups", "real_returns"])
def test_every_trial_answers(name):
    returns = np.random.default_rng(0).standard_normal((10, 4000))
    assert {row["withheld"] for row in calibrate(name, CASES[name], 0, 2, returns=returns)} == {0}


def test_every_backtest_answers():
    rows = calibrate("clean", {"alpha": 0.05}, 0, 2, family="backtests")
    assert {row["withheld"] for row in rows} == {0}


def test_the_mean_of_a_series_with_long_memory_has_the_variance_of_theory():
    means = long_memory(np.random.default_rng(0), 4000, 100, 0.3).mean(axis=1)
    assert means.var() == pytest.approx(100 ** (2 * 0.3 - 1), rel=0.07)
