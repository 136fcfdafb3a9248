"""Builds the kernels ahead of the other jobs, since a user's functions are tried out with them."""

import os
import subprocess
import sys
from pathlib import Path

from plan.paths import COMPILED_KERNELS, HOME, INSTALLED, job_variables, kernel_sources

IS_EARLY_BUILD = "BLOCKTAU_EARLY_BUILD" in os.environ


def provide_kernels() -> None:
    if INSTALLED:
        return
    os.environ["BLOCKTAU_KERNELS"] = job_variables()["BLOCKTAU_KERNELS"]
    edited = max(Path(source).stat().st_ctime for source in kernel_sources())
    if COMPILED_KERNELS.exists() and COMPILED_KERNELS.stat().st_ctime > edited:
        return
    command = [sys.executable, "-m", "snakemake", f"--snakefile={HOME / 'Snakefile'}", "kernels"]
    if not COMPILED_KERNELS.exists():
        print("blocktau: compiling the kernels, to try out your experiments", file=sys.stderr)
    environment = os.environ | {"BLOCKTAU_EARLY_BUILD": "yes"}
    done = subprocess.run([*command, "--cores=1", "--nolock"], capture_output=True, env=environment)
    if done.returncode:
        sys.exit(f"blocktau: The kernels did not compile. See {Path('build/logs/kernels.log')}.")
