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
from plan.own_code import OWN, files_named_in
from plan.packages import FOR_JOBS


def accept(job: Any, with_conda: bool) -> None:
    """Write the receipt that the job would write if it had just made its present results."""
    old = receipts.receipt_of(job) or {"code": {}, "versions": {}, "cost": [1, 0, 0]}
    settings = receipts.settings_of(job.params)
    script = Path(str(job.rule.basedir), job.rule.script).resolve()
    entry_points = [receipts.name_of(script), *(OWN + file for file in files_named_in(settings))]
    # Only running a job shows what it loads, so whatever new code might load counts from now on.
    new_code = [*changed_code(old), *(name for name in entry_points if name not in old["code"])]
    code = with_imports(new_code, known=set(old["code"]))
    packages = [m for m, package in FOR_JOBS.items() if new_code or package in old["versions"]]
    receipt = {
        "format": receipts.FORMAT,
        "job": key_of(job.rule.name, job.wildcards_dict),
        "settings": settings,
        "code": {name: receipts.present_code(name) for name in sorted(code)},
        "versions": receipts.software(packages, with_conda),
        "inputs": receipts.by_name(receipts.data_of(job)),
        "outputs": receipts.by_name(job.output),
        "cost": old["cost"],
    }
    path = receipts.receipt_beside(job.log[0])
    path.parent.mkdir(parents=True, exist_ok=True)
    write_whole(path, json.dumps(receipt, indent=1))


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
        elif name.startswith(OWN):
            beside = file.parent.joinpath(*parts)
            yield from (f"{OWN}{found}" for found in files_of(beside))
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
