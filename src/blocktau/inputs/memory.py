"""Refuses a result that cannot fit, before any work is done on it."""

from contextlib import suppress
from pathlib import Path

ALWAYS_FITS = 2**27
CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


def available_bytes() -> int:
    import psutil

    available = [psutil.virtual_memory().available]
    for limit in CONTAINER_LIMITS:
        with suppress(OSError, ValueError):  # no such file, or no limit in it
            available.append(int(Path(limit).read_text()))
    return min(available)


def require_memory(n_values: int, what: str, advice: str) -> None:
    """Raise MemoryError unless `n_values` floats fit."""
    needed = 8 * n_values
    if needed > ALWAYS_FITS and needed > (available := available_bytes()):
        raise MemoryError(
            f"{what} needs {needed / 1e9:,.1f} GB of memory, and {available / 1e9:,.1f} GB is "
            f"available. {advice}"
        )
