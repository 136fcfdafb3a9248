"""Checks for a C compiler and Python's headers, and gives a one-line error if one is missing."""

import os
import shlex
import shutil
import sys
import sysconfig
from pathlib import Path


def missing_for_build() -> str | None:
    if sysconfig.get_config_var("Py_GIL_DISABLED"):
        return (
            "The kernels need a Python with the GIL, and this one is free-threaded. Set PYTHON to "
            "another."
        )
    compiler = shlex.split(os.environ.get("CC") or sysconfig.get_config_var("CC") or "cc")[0]
    if shutil.which(compiler) is None:
        return (
            f"The kernels need a C compiler, and '{compiler}' was not found. Install GCC or Clang "
            "(Debian: apt install build-essential; macOS: xcode-select --install), or set CC."
        )
    if not Path(sysconfig.get_path("include"), "Python.h").exists():
        return (
            "The kernels need Python's C headers. Install them (Debian: apt install python3-dev)."
        )
    return None


if __name__ == "__main__" and (problem := missing_for_build()):
    sys.exit(f"blocktau: {problem}")
