"""Gives every job a recipe: an input file with its settings, code and library versions.

Snakemake reruns a job whose input is newer than its output. A recipe is rewritten only when the
job's receipt (see receipts.py) no longer matches. So file contents alone decide whether a result is
stale, and neither timestamps nor Snakemake's metadata do. docs/development/architecture.md says
why.
"""

import datetime
import hashlib
import json
import os
import sys
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from types import SimpleNamespace
from typing import Any

from snakemake.io import ancient, flag
from snakemake.path_modifier import PATH_MODIFIER_FLAG

from blocktau.checksums import checksum as fresh_checksum
from plan import receipts
from plan.dependencies import Code, code_of
from plan.packages import versions
from plan.paths import COMPILED_KERNELS, INSTALLED

checksum = cache(fresh_checksum)


def add_recipes(rules: Iterable[Any], environment: Path | None) -> None:
    """Add the recipe and the kernels to each rule's inputs.

    `environment` is the conda file of the jobs, or None.
    """
    for rule in rules:
        recipes = Recipes(rule, environment)
        rule.set_input(kernels=recipes.kernels, recipe=recipes.recipe)


class Recipes:
    """The input functions of one rule, which are derived from the rule's declaration."""

    def __init__(self, rule: Any, environment: Path | None) -> None:
        self.rule, self.environment = rule, environment
        self.paths: dict[tuple[str, ...], Any] = {}

    def settings(self, wildcards: Any) -> dict[str, Any]:
        if len(self.rule.params) != len(self.rule.params.keys()):
            raise ValueError(f"Each of the params of rule {self.rule.name} needs a name.")
        return {key: p(wildcards) if callable(p) else p for key, p in self.rule.params.items()}

    def code(self, wildcards: Any) -> Code:
        script = self.rule.script.format(params=SimpleNamespace(**self.settings(wildcards)))
        return code_of(Path(str(self.rule.basedir), script).resolve())

    def kernels(self, wildcards: Any) -> list[str]:
        # Installing again gives the same kernels a new date. The receipt has their checksum.
        library = ancient(str(COMPILED_KERNELS)) if INSTALLED else str(COMPILED_KERNELS)
        return [library] if self.code(wildcards).needs_kernels else []

    def recipe(self, wildcards: Any) -> Any:
        if (job := tuple(wildcards)) not in self.paths:
            # A placeholder, since `prepare` calls this again when it expands the inputs.
            self.paths[job] = []
            # A module's prefix is in the path already.
            self.paths[job] = flag(str(self.prepare(wildcards)), PATH_MODIFIER_FLAG)
        return self.paths[job]

    def prepare(self, wildcards: Any) -> Path:
        code, named = self.code(wildcards), dict(wildcards.items())
        content = {
            "settings": self.settings(wildcards),
            "code": {name: checksum(str(file)) for name, file in code.files.items()},
            "versions": {"conda": checksum(str(self.environment))}
            if self.environment
            else versions(code.libraries),
        }
        # A recipe is named by its hash, so that another command cannot change it while a job runs.
        digest = hashlib.sha256(json.dumps(content).encode()).hexdigest()
        path = folder_beside(self.rule.expand_log(named)[0]) / f"{digest[:16]}.json"
        if self.rule.workflow.is_main_process:
            inputs, outputs = self.rule.expand_input(named)[0], self.rule.expand_output(named)[0]
            if needs_writing(path, inputs, outputs):
                write(path, content, outputs)
        elif not path.exists():
            sys.exit("blocktau: The settings or the code changed during the run. Run it again.")
        return path


def folder_beside(log: str) -> Path:
    """The job that writes results/logs/audit.log has results/recipes/audit/."""
    parts = list(Path(log).with_suffix("").parts)
    parts[max(place for place, part in enumerate(parts[:-1]) if part == "logs")] = "recipes"
    return Path(*parts)


def needs_writing(recipe: Path, inputs: Iterable[str], outputs: Iterable[str]) -> bool:
    if not recipe.exists():
        return True
    if not (filed := recipe.with_name(receipts.RECEIPT)).exists():
        return any(Path(output).exists() for output in outputs)
    found = (receipts.checksums(files, checksum) for files in (inputs, outputs))
    return filed.read_bytes() != receipts.receipt(recipe, *found).encode()


def write(recipe: Path, content: dict[str, Any], outputs: Iterable[str]) -> None:
    # Snakemake ignores a newer input that has the checksum it recorded, even for a failed job.
    now = datetime.datetime.now(datetime.UTC)
    try:
        recipe.parent.mkdir(parents=True, exist_ok=True)
        receipts.write_whole(recipe, json.dumps(content | {"written": str(now)}, indent=1))
    except OSError as error:
        sys.exit(f"blocktau: Cannot write to {recipe.parent}: {error.strerror}.")
    made = [Path(output).stat().st_mtime for output in outputs if Path(output).exists()]
    if made and recipe.stat().st_mtime <= max(made):  # a coarse clock, or another machine's
        os.utime(recipe, (max(made) + 1,) * 2)
