"""When a timing stops. The times are made up, so that no test depends on the machine."""

import pytest

from scripts.simulation.timing import is_settled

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
