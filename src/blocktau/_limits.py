"""The memory and cores that this process may use: under a container, a SLURM job or `ulimit -v`."""

import math
import os
import resource
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path

OWN_CGROUPS, CGROUP_ROOT = Path("/proc/self/cgroup"), Path("/sys/fs/cgroup")
# For cgroup v2 and v1: the files of the memory limit and usage, and the keys in memory.stat of the
# page cache, which the kernel can reclaim.
MEMORY_FILES = (
    ("memory.max", "memory.current", ("active_file", "inactive_file")),
    (
        "memory.limit_in_bytes",
        "memory.usage_in_bytes",
        ("total_active_file", "total_inactive_file"),
    ),
)
# A thread's stack, and the arena that malloc reserves for it.
ADDRESS_SPACE_A_THREAD = 200 * 2**20
# Asking the system takes longer than making a result of this many bytes.
ALWAYS_FITS = 2**24


def words(path: Path) -> list[str]:
    with suppress(OSError):
        return path.read_text().split()
    return []


def cgroups(controller: str) -> Iterator[Path]:
    """Yield this process's cgroup and its ancestors, since a limit on any of them applies."""
    yield from (CGROUP_ROOT, CGROUP_ROOT / controller)
    for line in words(OWN_CGROUPS):
        controllers, _, path = line.partition(":")[2].partition(":")
        if not controllers or controller in controllers.split(","):
            root, own = CGROUP_ROOT / (controllers and controller), Path(path.lstrip("/"))
            yield from (root / folder for folder in (own, *own.parents))


def cgroup_room() -> Iterator[int]:
    for folder in cgroups("memory"):
        for limit_file, use_file, caches in MEMORY_FILES:
            if (limit := words(folder / limit_file)) and limit[0].isdecimal():
                used, listed = words(folder / use_file) or ["0"], words(folder / "memory.stat")
                stat = dict(zip(listed[::2], listed[1::2], strict=False))
                yield int(limit[0]) - int(used[0]) + sum(int(stat.get(c, 0)) for c in caches)


def address_space_room() -> float:
    limit = resource.getrlimit(resource.RLIMIT_AS)[0]
    if limit == resource.RLIM_INFINITY:
        return math.inf
    import psutil

    return limit - psutil.Process().memory_info().vms


def available_bytes() -> float:
    import psutil

    return max(0, min(psutil.virtual_memory().available, address_space_room(), *cgroup_room()))


@cache
def cpu_quota() -> float:
    quotas = [math.inf]
    for folder in cgroups("cpu"):
        older = words(folder / "cpu.cfs_quota_us") + words(folder / "cpu.cfs_period_us")
        found = words(folder / "cpu.max") or older
        if len(found) == 2 and found[0].isdecimal():
            quotas.append(math.ceil(int(found[0]) / int(found[1])))
    return min(quotas)


def available_cores() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    limits = [cores or 1, cpu_quota()]
    for variable in ("OMP_NUM_THREADS", "SLURM_CPUS_PER_TASK"):
        allowed = os.environ.get(variable, "").split(",")[0].strip()
        if allowed.isdecimal() and int(allowed) > 0:
            limits.append(int(allowed))
    # Half of the address space is left to the data.
    return int(max(1, min(*limits, address_space_room() / 2 / ADDRESS_SPACE_A_THREAD)))


def require_memory(n_values: int, what: str, advice: str) -> None:
    """Raise MemoryError unless `n_values` floats fit, before any work is done on them."""
    needed = 8 * n_values
    if needed > ALWAYS_FITS and needed > (available := available_bytes()):
        raise MemoryError(
            f"{what} needs {needed / 1e9:,.2f} GB of memory, and {available / 1e9:,.2f} GB is "
            f"available. {advice}"
        )
