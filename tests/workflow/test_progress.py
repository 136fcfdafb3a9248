import pytest

from launcher.progress import Job, Progress, duration


def test_the_time_left_follows_each_rules_own_jobs_and_the_pace_so_far():
    progress = Progress({"quick": 5, "slow": 3, "unseen": 1}, started=0)
    for second in range(4):
        assert progress.seconds_left(second) is None
        progress.finish(Job("quick", [], [], [], second), second + 1)
    progress.finish(Job("slow", [], [], [], 0), 6)  # beside the others, on a second core
    assert progress.seconds_left(6) == pytest.approx((1 + 2 * 6 + 10 / 5) * 6 / 10)


def test_end_products_are_what_no_job_built_on():
    progress = Progress({"any": 3}, started=0)
    for inputs, outputs in [([], ["a", "b"]), (["b"], ["c", "d"]), (["c"], [])]:
        progress.finish(Job("any", inputs, outputs, [], 0), 1)
    assert progress.end_products() == ["c"]


def test_durations():
    assert [duration(0.2), duration(61), duration(3725, roughly=True)] == [
        "1 s",
        "1 min 1 s",
        "1 h 2 min",
    ]
