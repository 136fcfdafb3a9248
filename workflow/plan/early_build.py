"""Builds the kernels ahead of the other jobs, since a user's functions are tried out with them."""

import json
import os
import subprocess
import sys
from pathlib import Path
from tempfile import NamedTemporaryFile
from typing import Any

from plan.paths import COMPILED_KERNELS, HOME, INSTALLED, job_variables, kernel_sources

IS_EARLY_BUILD = "BLOCKTAU_EARLY_BUILD" in os.environ


def provide_kernels(config: dict[str, Any]) -> None:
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
    # This run's settings are valid here, which those of config.yaml alone need not be.
    with NamedTemporaryFile("w", suffix=".json") as settings:
        json.dump(config, settings, default=str)
        settings.flush()
        options = ["--cores=1", "--nolock", "--configfile", settings.name]
        done = subprocess.run([*command, *options], capture_output=True, env=environment)
    if done.returncode:
        sys.exit(f"blocktau: The kernels did not compile. See {Path('build/logs/kernels.log')}.")
