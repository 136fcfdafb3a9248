"""Settings are compared exactly, and only the folder of a located file does not count."""

import pytest

from plan.causes import changed_keys
from plan.places import Located
from plan.receipts import settings_of


def changed(then, now):
    return changed_keys(settings_of({"settings": then}), settings_of({"settings": now}))


@pytest.mark.parametrize(
    ("then", "now", "key"),
    [
        ({"path": "2023/data.txt"}, {"path": "2024/data.txt"}, "path"),
        ({"outdir": "a"}, {"outdir": "b"}, "outdir"),
        ({}, {"trim": None}, "trim"),
        ({"x": [0, 1]}, {"x": [False, True]}, "x"),
        ({"x": 1}, {"x": 1.0}, "x"),
        ({"x": float("nan")}, {"x": None}, "x"),
        ({"x": {"a": 1, "b": 2}}, {"x": {"b": 2, "a": 1}}, "x"),
        ({"x": Located("a/mine.py:f")}, {"x": Located("a/mine.py:g")}, "x"),
    ],
)
def test_a_setting_that_a_function_could_tell_apart_has_changed(then, now, key):
    assert changed(then, now) == changed(now, then) == [key]


def test_nan_equals_itself_and_a_located_file_may_move():
    then = {"x": float("nan"), "model": [Located("a/mine.py:f")]}
    assert not changed(then, {"x": float("nan"), "model": [Located("../b/mine.py:f")]})
