"""A program written against a release keeps working: each name, parameter and flag remains."""

import json
from functools import cache
from importlib import import_module
from pathlib import Path

import pytest

from tests.interface import flags, interface

RELEASED = json.loads((Path(__file__).parent / "released/interface.json").read_text())
COMMANDS = [name for name in RELEASED if name.startswith("$")]
# The changelog gives the upgrade step for each of these.
ANNOUNCED = [
    "blocktau.covariance:BlockKendallCovariance: averaging has another default",
    "blocktau.correlation:is_well_conditioned: it is gone",
    "blocktau.correlation:repair_averaged: it is gone",
]


@cache
def today(export):
    module, _, name = export.partition(":")
    return interface([export]) if hasattr(import_module(module), name) else {}


def split(parameters):
    """Those that may be given by position, and the rest, each as {name: default}."""
    star = parameters.index("*") if "*" in parameters else len(parameters)
    return (
        dict(text.partition("=")[::2] for text in part)
        for part in (parameters[:star], parameters[star + 1 :])
    )


def broken_calls(then, now):
    """The ways in which a call that suited the parameters `then` would fail, or change, `now`."""
    (old_positional, old_keywords), (positional, keywords) = split(then), split(now)
    old, new = old_positional | old_keywords, positional | keywords
    ordered = [name for name in old_positional if not name.startswith("*")]
    return [
        *(f"{name} is gone" for name in old if name not in new),
        *(f"{name} has another default" for name in old if old[name] not in ("", new.get(name))),
        *(f"{name} is required" for name in new if name not in old and not new[name]),
        *(["the order has changed"] if list(positional)[: len(ordered)] != ordered else []),
    ]


def test_every_released_name_takes_the_same_calls():
    faults = []
    for name, then in RELEASED.items():
        if name not in COMMANDS:
            module, _, path = name.partition(":")
            now = today(f"{module}:{path.partition('.')[0]}")
            found = broken_calls(then or [], now[name] or []) if name in now else ["it is gone"]
            faults += [f"{name}: {fault}" for fault in found]
    assert faults == ANNOUNCED


@pytest.mark.parametrize("command", COMMANDS)
def test_every_released_flag_remains(command, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(Path(__file__).parents[1] / "src"))
    assert set(RELEASED[command]) <= set(flags(command.removeprefix("$")))


@pytest.mark.parametrize(
    "now",
    [
        ["X", "*", "n=2"],
        ["groups=None", "X", "*", "n=2"],
        ["X", "groups=None", "*", "n=3"],
        ["X", "groups", "*", "n=2"],
        ["X", "groups=None", "*", "n=2", "more"],
        ["X", "*", "groups=None", "n=2"],
    ],
)
def test_a_change_that_breaks_a_call_is_noticed(now):
    then = ["X", "groups=None", "*", "n=2"]
    assert broken_calls(then, now) and not broken_calls(then, [*then, "more=None"])
