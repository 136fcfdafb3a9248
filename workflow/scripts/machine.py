"""The machine that a job ran on."""

import re
import resource
import sys
from pathlib import Path


def peak_megabytes() -> float:
    """The most memory that this process has held."""
    status = Path("/proc/self/status")  # on Linux, getrusage may report the parent's peak instead
    if status.exists() and (found := re.search(r"VmHWM:\s*(\d+)", status.read_text())):
        return int(found[1]) * 1024 / 1e6
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / 1e6 if sys.platform == "darwin" else peak * 1024 / 1e6
