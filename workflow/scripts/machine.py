"""The machine that a job ran on."""

import ctypes
import re
import resource
import sys
from pathlib import Path

# The numbers of two options of mallopt, in glibc's malloc.h.
M_TRIM_THRESHOLD, M_MMAP_THRESHOLD = -1, -3


def keep_freed_memory() -> None:
    """Let a loop reuse the memory of its arrays.

    By default glibc returns each large array to the system, and the page faults of the next one
    take up to a third of a simulation's time.
    """
    if mallopt := getattr(ctypes.CDLL(None), "mallopt", None):
        mallopt(M_MMAP_THRESHOLD, 2**25)
        mallopt(M_TRIM_THRESHOLD, 2**27)


def peak_megabytes() -> float:
    """The most memory that this process has held."""
    status = Path("/proc/self/status")  # on Linux, getrusage may report the parent's peak instead
    if status.exists() and (found := re.search(r"VmHWM:\s*(\d+)", status.read_text())):
        return int(found[1]) * 1024 / 1e6
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / 1e6 if sys.platform == "darwin" else peak * 1024 / 1e6
