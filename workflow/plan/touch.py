"""Snakemake's --touch: accepts a job's results as those of the present settings and code."""

import ast
import json
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

from plan import kernels, receipts
from plan.atomic import write_whole
from plan.causes import changed_code
from plan.costs import key_of
from plan.own_record import OwnCode
from plan.own_use import mentioned
from plan.packages import FOR_JOBS, installed


def accept(job: Any, with_conda: bool) -> None:
    """Write the receipt that the job would write if it had just made its present results."""
    old = receipts.receipt_of(job) or {"code": {}, "own": None, "versions": {}, "cost": [1, 0, 0]}
    script = receipts.name_of(Path(str(job.rule.basedir), job.rule.script).resolve())
    # Only running a job shows what it loads, so whatever new code might load counts from now on.
    new_code = list(changed_code(old)) + ([] if script in old["code"] else [script])
    code = with_imports(new_code, known=set(old["code"]))
    own = OwnCode.of(job)
    packages = [m for m, package in FOR_JOBS.items() if new_code or package in old["versions"]]
    receipt = {
        "format": receipts.FORMAT,
        "job": key_of(job.rule.name, job.wildcards_dict),
        "script": script,
        "touched": True,
        "settings": receipts.settings_of(job.params),
        "code": {name: receipts.present_code(name) for name in sorted(code)},
        "own": present_record(own, old["own"], with_conda) if own else None,
        "versions": receipts.software(packages, with_conda),
        "inputs": receipts.inputs_of(job),
        "outputs": receipts.outputs_of(job),
        "cost": old["cost"],
    }
    path = receipts.receipt_path(job)
    path.parent.mkdir(parents=True, exist_ok=True)
    write_whole(path, json.dumps(receipt, indent=1))


def present_record(own: OwnCode, old: dict[str, Any] | None, with_conda: bool) -> dict[str, Any]:
    known = own.paths_of(old["files"]) if old else []
    files, waiting = {*known, *own.files}, list(own.files)
    while waiting:
        file = waiting.pop()
        beside = [file.parent.joinpath(*module.split(".")) for module in modules_in(file)]
        new = {found for module in beside for found in files_of(module)} - files
        files |= new
        waiting += new
    return {
        "files": own.fingerprints_of(map(str, files)),
        "mentioned": own.fingerprints_of(mentioned(list(files), own.designs)),
        "inputs": own.fingerprints_of_inputs(),
        "packages": {package: installed(package) for package in (old["packages"] if old else ())},
        "witnesses": [] if with_conda else own.witnesses(),
    }


def with_imports(names: list[str], known: set[str]) -> set[str]:
    """Add to `known` these files of code, and every file that they import, directly or not."""
    found, waiting = known | set(names), list(names)
    while waiting:
        new = set(imported_by(waiting.pop())) - found
        found |= new
        waiting += new
    return found


def imported_by(name: str) -> Iterator[str]:
    file = receipts.file_named(name)
    for module in modules_in(file):
        parts = module.split(".")
        if home := receipts.homes().get(parts[0]):
            yield from map(receipts.name_of, files_of(home.joinpath(*parts)))
        if parts[:2] == ["blocktau", "kernels"]:
            yield from (receipts.name_of(source.resolve()) for source in kernels.sources())


def modules_in(file: Path) -> Iterator[str]:
    with suppress(OSError, SyntaxError, ValueError):  # it is gone, or it is no Python
        for node in ast.walk(ast.parse(file.read_bytes())):
            if isinstance(node, ast.Import):
                yield from (alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and node.module:
                yield node.module


def files_of(module: Path) -> list[Path]:
    """A package may load any of its modules on first use, so all of them count."""
    if module.is_dir():
        candidates = list(module.rglob("*"))
    else:
        candidates = list(module.parent.glob(f"{module.name}.*"))
    return [file for file in candidates if file.suffix in receipts.CODE_SUFFIXES]
