import re

import pytest

from launcher.progress import Progress, StartedJob, duration


def test_long_jobs_that_come_first_do_not_inflate_the_time_left():
    expected = {f"{k}.npy": 60 if k < 5 else 3 for k in range(105)}
    progress = Progress(106, expected, started=0)  # the plan knows nothing of the target itself
    for k in range(5):
        assert progress.seconds_left(k) is None
        progress.finish(StartedJob("shard", [], [f"{k}.npy"], []))
    assert progress.seconds_left(150) == pytest.approx(100 * 3 / 2)  # on two cores


def test_a_run_says_how_much_time_is_left(built):
    assert re.search(r"\d+ of \d+ jobs in .*, about .* left", built.printed)


def test_end_products_are_what_no_job_built_on():
    progress = Progress(3, {}, started=0)
    for inputs, outputs in [([], ["a", "b"]), (["b"], ["c", "d"]), (["c"], [])]:
        progress.finish(StartedJob("any", inputs, outputs, []))
    assert progress.end_products() == ["c"]


def test_durations():
    assert [duration(0.2), duration(61), duration(3725, roughly=True)] == [
        "1 s",
        "1 min 1 s",
        "1 h 2 min",
    ]
