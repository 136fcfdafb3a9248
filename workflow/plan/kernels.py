"""Compiles the kernels, and knows whether the compiled file is that of the present sources."""

import json
import shutil
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TextIO

from plan.atomic import draft_of, write_whole
from plan.compiler import missing_for_build
from plan.fingerprints import fingerprint
from plan.paths import COMPILED_KERNELS, INSTALLED, ROOT, WORK, kernel_sources

SETUP = ROOT / "setup.py"
LOG = WORK / "build/logs/kernels.log"
# The fingerprints of the last build's sources, and then that of its result.
RECORD = WORK / "build/kernels.json"


def sources() -> list[Path]:
    return [SETUP, *map(Path, kernel_sources())]


def are_current() -> bool:
    if INSTALLED:
        return True
    present = [fingerprint(file) for file in [*sources(), COMPILED_KERNELS]]
    return RECORD.exists() and RECORD.read_text() == json.dumps(present)


def compile_to(library: Path, log: TextIO) -> None:
    """Build with the package's own setup.py, in a copy, since the checkout may be read-only."""
    if problem := missing_for_build():
        raise RuntimeError(problem)
    built_from = [fingerprint(source) for source in sources()]
    with TemporaryDirectory() as folder:
        for source in sources():
            copy = folder / source.relative_to(ROOT)
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(source, copy)
        command = [sys.executable, SETUP.name, "build_ext"]
        if subprocess.run(command, cwd=folder, stdout=log, stderr=log).returncode:
            raise RuntimeError(f"The kernels did not compile. See {LOG.resolve()}.")
        shutil.copy(next(Path(folder).rglob("*.so")), library)
    RECORD.parent.mkdir(exist_ok=True)
    write_whole(RECORD, json.dumps([*built_from, fingerprint(library)]))


def compile_now() -> None:
    """Do the work of the rule `kernels` before any job starts."""
    for file in (LOG, COMPILED_KERNELS):
        file.parent.mkdir(parents=True, exist_ok=True)
    draft = draft_of(COMPILED_KERNELS)
    with LOG.open("w", encoding="utf-8") as log:
        compile_to(draft, log)
    draft.replace(COMPILED_KERNELS)
