"""Watches which files and packages a user's functions use while a job runs."""

import os
import re
import site
import sys
from importlib.metadata import packages_distributions
from pathlib import Path
from typing import Any

from plan.paths import PACKAGES


def is_users(path: Path) -> bool:
    installed = [sys.prefix, sys.base_prefix, site.getusersitepackages(), *site.getsitepackages()]
    # Python's own prefix may be /usr, or a folder that holds the user's files too.
    installed[:2] = [f"{prefix}/{part}" for prefix in installed[:2] for part in ("lib", "share")]
    ours = [home.resolve() / package for package, home in PACKAGES.items()]
    others = [*map(Path, [*installed, "/dev", "/etc", "/proc", "/sys", "/usr/share"]), *ours]
    is_made = re.search(r"\.so$|/__pycache__/|/\.snakemake/|/build/kernels/", path.as_posix())
    return path.is_file() and not (is_made or any(map(path.is_relative_to, others)))


class Watch:
    """Notes what Python opens and imports, from the moment at which it is made."""

    def __init__(self) -> None:
        self.read, self.written = set[str](), set[str]()
        self.loaded_before = set(sys.modules)
        sys.addaudithook(self.note)

    def note(self, event: str, arguments: tuple[Any, ...]) -> None:
        if event == "open" and not isinstance(arguments[0], int):
            is_written = arguments[2] & (os.O_WRONLY | os.O_RDWR)
            (self.written if is_written else self.read).add(os.fsdecode(arguments[0]))
        elif event == "exec":  # a module may be read from its bytecode alone
            self.read.add(getattr(arguments[0], "co_filename", ""))

    def files(self, given: list[str]) -> list[str]:
        """List the user's files that were read, but not `given`, under the names that were used.

        So a link stays a link, and pointing it elsewhere is a change.
        """
        known = {Path(file).resolve() for file in [*given, *self.written]}
        paths = {file: Path(file).resolve() for file in sorted(self.read)}
        return [file for file, path in paths.items() if path not in known and is_users(path)]

    def packages(self) -> set[str]:
        """Return the installed packages that have been imported since the watch began."""
        modules = {name.partition(".")[0] for name in sys.modules.keys() - self.loaded_before}
        by_module = packages_distributions()
        return {p for module in modules - PACKAGES.keys() for p in by_module.get(module, [])}
