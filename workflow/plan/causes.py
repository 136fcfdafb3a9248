"""Compares a job's receipt with the present, and names each difference as a cause to run it."""

import json
from collections.abc import Iterator, Mapping
from enum import Enum
from pathlib import Path
from typing import Any, NamedTuple

from plan.own_record import OwnCode
from plan.packages import installed
from plan.receipts import (
    data_of,
    inputs_of,
    outputs_of,
    present_code,
    receipt_of,
    settings_of,
    software,
)

# Every job loads these, and none of them changes a result.
BOOKKEEPING = (
    "plan/",
    "scripts/job.py",
    "scripts/own_job.py",
    "scripts/machine.py",
    "scripts/progress.py",
)


class Trigger(Enum):
    """The kinds of change, by their names in Snakemake's option --rerun-triggers."""

    FILES = "mtime"  # as in Snakemake, this one cannot be turned off
    PARAMS = "params"
    CODE = "code"
    INPUT = "input"
    SOFTWARE = "software-env"


class Cause(NamedTuple):
    trigger: Trigger
    words: str


MISSING = Cause(Trigger.FILES, "their results are missing")
FORCED = Cause(Trigger.FILES, "they were forced")


def first_cause(job: Any, triggers: set[Trigger], with_conda: bool) -> Cause | None:
    """Return a reason why a job's results are not those that it would make now, if there is one."""
    if missing_outputs(job):
        return MISSING
    if (receipt := receipt_of(job)) is None:
        if triggers == {Trigger.FILES} and not has_newer_input(job):
            return None
        return Cause(Trigger.FILES, "there is no record of how their results were made")
    found = differences(job, receipt, with_conda)
    return next((cause for cause in found if cause.trigger in triggers), None)


def missing_outputs(job: Any) -> list[Any]:
    return [file for file in job.output if not Path(file).exists()]


def has_newer_input(job: Any) -> bool:
    made = min(Path(file).stat().st_mtime for file in job.output)
    return any(file.exists() and file.stat().st_mtime > made for file in map(Path, data_of(job)))


def differences(job: Any, receipt: dict[str, Any], with_conda: bool) -> Iterator[Cause]:
    for key in changed_keys(receipt["settings"], settings_of(job.params)):
        if key == "sha256":
            yield Cause(Trigger.FILES, "a file of yours changed")
        else:
            yield Cause(Trigger.PARAMS, f"the setting {key} changed")
    for name in changed_code(receipt):
        yield Cause(Trigger.CODE, f"{name.removeprefix('blocktau/')} changed")
    script = Path(job.rule.script).name
    if Path(receipt["script"]).name != script:
        yield Cause(Trigger.CODE, f"their script is now {script}")
    now = software((), with_conda)
    for package in now | receipt["versions"]:
        if receipt["versions"].get(package) != (now.get(package) or installed(package)):
            yield Cause(Trigger.SOFTWARE, f"the version of {package} changed")
    yield from changed_files("inputs", receipt["inputs"], inputs_of(job))
    yield from changed_files("outputs", receipt["outputs"], outputs_of(job))
    if (own := OwnCode.of(job)) and receipt["own"]:
        # With conda, this Python may lack what the user's code needs.
        for words in own.changes(receipt["own"], with_trial=not with_conda):
            yield Cause(Trigger.CODE, words)


def changed_keys(then: Any, now: Any, key: str = "params") -> list[str]:
    """Name the settings that differ. They are compared as JSON, in which true is not 1."""
    if json.dumps(then) == json.dumps(now):
        return []
    found: list[str] = []
    if isinstance(then, Mapping) and isinstance(now, Mapping):
        for inner in {**then, **now}:
            is_in_both = inner in then and inner in now
            found += changed_keys(then[inner], now[inner], inner) if is_in_both else [inner]
    return found or [key]  # the order of keys counts too, since it orders cells and columns


def changed_code(receipt: dict[str, Any]) -> Iterator[str]:
    for name, then in receipt["code"].items():
        if not name.startswith(BOOKKEEPING) and present_code(name) != then:
            yield name


def changed_files(kind: str, then: list[list[Any]], now: list[list[Any]]) -> Iterator[Cause]:
    if [name for name, _ in then] == [name for name, _ in now]:
        changed = [file for file, before in zip(now, then, strict=True) if file != before]
    else:
        yield Cause(Trigger.INPUT, f"their list of {kind} changed")
        known = {name for name, _ in then}
        changed = [file for file in now if file[0] in known and file not in then]
    for name, found in changed:
        # A missing input is either made again, which reruns this job too, or a pinned download.
        if found is not None:
            yield Cause(Trigger.FILES, f"{Path(name).name} changed")
