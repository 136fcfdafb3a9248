"""The calibration's own rules: it must be able to fail, and a warning is no failure."""

import pandas as pd

from scripts.calibration.measure import calibrate
from scripts.calibration.page import markdown
from scripts.calibration.trials import TRIALS

ONE_PAIR = [trial for trial in TRIALS if trial.method == "kendall_test, one pair"][:1]


def test_a_silent_excess_fails_and_a_warning_does_not():
    cases = {"silent": {"hac_lags": 0}, "warned": {}, "allowed_for": {"hac_lags": 10}}
    table = pd.DataFrame(
        row
        for name, case in cases.items()
        for row in calibrate(name, case | {"autocorrelation": 0.7}, 0, 200, ONE_PAIR)
    )
    assert table["verdict"].tolist() == ["fails", "holds", "holds"]
    assert table["warned"].round(1).tolist() == [0, 1, 0]
    page = markdown(table)
    assert "3 sizes and coverages, 1 fail" in page and "| warned | warns |" in page


def test_every_trial_answers_on_clean_data():
    assert {row["warned"] for row in calibrate("clean", {"n": 500}, 0, 2)} == {0}
    rows = calibrate("clean", {"alpha": 0.05}, 0, 2, family="backtests")
    assert {row["warned"] for row in rows} == {0}
