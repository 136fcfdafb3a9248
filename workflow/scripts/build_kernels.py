"""Compiles the kernels with the package's own setup.py."""

import shutil
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from plan.compiler import missing_for_build
from scripts.job import running


def build(setup: Path, sources: list[Path], library: Path) -> None:
    """In a folder of its own, since the checkout may be read-only."""
    if problem := missing_for_build():
        raise RuntimeError(problem)
    with TemporaryDirectory() as folder:
        for source in [setup, *sources]:
            copy = folder / source.relative_to(setup.parent)
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(source, copy)
        command = [sys.executable, setup.name, "build_ext"]
        if subprocess.run(command, cwd=folder, stdout=sys.stdout, stderr=sys.stderr).returncode:
            raise RuntimeError("The kernels did not compile.")
        shutil.copy(next(Path(folder).rglob("*.so")), library)


if __name__ == "__main__":
    with running(globals()) as job:
        build(Path(job.input.setup), [*map(Path, job.input.sources)], job.output("library"))
