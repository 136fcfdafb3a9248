"""The processor that a result was computed on."""

import platform
import re
from pathlib import Path


def cpu_name() -> str:
    """Name the processor of this machine.

    Returns:
        Its model name, or failing that its architecture.

    Examples:
        >>> import blocktau as bt
        >>> name = bt.report.cpu_name()
    """
    info = Path("/proc/cpuinfo")
    found = re.search(r"model name\s*:\s*(.+)", info.read_text()) if info.exists() else None
    return found[1].strip() if found else platform.processor() or platform.machine()
