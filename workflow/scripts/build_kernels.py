"""Compiles the kernels with the package's own setup.py."""

import shutil
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from scripts.job import running


def build(root: Path, library: Path) -> None:
    with TemporaryDirectory() as folder:
        command = ["setup.py", "build_ext", "--force", "-b", folder, "-t", folder]
        built = subprocess.run(
            [sys.executable, *command], cwd=root, stdout=sys.stdout, stderr=sys.stderr
        )
        if built.returncode:
            raise RuntimeError("The kernels did not compile.")
        shutil.copy(next(Path(folder).rglob("*.so")), library)


if __name__ == "__main__":
    with running(globals()) as job:
        build(Path(job.input.setup).parent, job.output("library"))
