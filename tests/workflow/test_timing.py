"""When a timing stops. The times are made up, so that no test depends on the machine."""

import pandas as pd
import pytest

from blocktau.simulation import Design
from scripts.claims import timings
from scripts.claims.results import Results
from scripts.simulation.timing import codes_for, is_settled, time_cell

NOISY = [0.001, 0.003]


@pytest.mark.parametrize(
    ("times", "precision", "stops"),
    [
        ([1.0] * 4, 0.02, False),
        ([0.001] * 5, 0.02, True),
        (NOISY * 60, 0.02, False),  # 0.24 s, with a standard error of 4.6%
        (NOISY * 65, 0.02, True),  # 0.26 s
        (NOISY * 65, 0.01, False),
    ],
)
def test_a_timing_stops_when_it_is_precise_or_has_used_its_time(times, precision, stops):
    assert is_settled(times, precision) == stops


def test_without_wdm_the_rest_is_timed_and_the_claims_on_time_are_not_tested(monkeypatch, tmp_path):
    monkeypatch.setattr("scripts.simulation.timing.find_spec", lambda name: None)
    settings = {"n": 4, "block_size": 2, "tau11": 0.5, "tau22": 0.5, "tau12": 0.3}
    design = Design("sample_size", 1, "gaussian", settings)
    table = pd.DataFrame(time_cell(design, design.cells[0], codes_for(design, True), 2, 1))
    assert set(table["code"]) == {"pair by pair", "blocktau"}
    (path := tmp_path / "timings/sample_size.csv").parent.mkdir()
    table.to_csv(path)
    for verdict, evidence in (claim.judge(Results([path])) for claim in timings.AREA.claims):
        assert verdict == "not tested" and "pyvinecopulib" in evidence
