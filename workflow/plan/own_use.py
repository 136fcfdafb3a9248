"""Watches which files and packages a user's functions use while a job runs."""

import ast
import os
import re
import site
import sys
from contextlib import suppress
from functools import cache
from importlib.metadata import packages_distributions
from pathlib import Path
from typing import Any

from plan.paths import PACKAGES
from plan.places import texts_in


@cache
def folders_of_others() -> list[Path]:
    """List the folders of Python, of the system and of this project, with their links followed."""
    # Python's own prefix may be /usr, or a folder that holds the user's files too.
    python = [Path(top, part) for top in (sys.prefix, sys.base_prefix) for part in ("lib", "share")]
    packages = [site.getusersitepackages(), *site.getsitepackages()]
    system = ["/dev", "/etc", "/proc", "/sys", "/usr/share"]
    ours = [home / package for package, home in PACKAGES.items()]
    return [folder.resolve() for folder in (*python, *map(Path, packages + system), *ours)]


def is_users(path: Path) -> bool:
    is_made = re.search(r"\.so$|/__pycache__/|/\.snakemake/|/build/kernels/", path.as_posix())
    return path.is_file() and not (is_made or any(map(path.is_relative_to, folders_of_others())))


def mentioned(code: list[Path], settings: Any) -> list[str]:
    """List the user's files that a text in the code or a setting names.

    Compiled code, such as that behind pd.read_parquet, opens a file where no `Watch` sees it.
    """
    texts, sources = set(texts_in(settings)), [file for file in code if file.suffix == ".py"]
    for source in sources:
        with suppress(OSError, SyntaxError, ValueError):
            nodes = ast.walk(ast.parse(source.read_bytes()))
            texts.update(texts_in([node.value for node in nodes if isinstance(node, ast.Constant)]))
    folders = {Path(), *(source.absolute().parent for source in sources)}
    paths = {folder / text for folder in folders for text in texts}
    # Unlike Path.is_file, this takes a text that is too long for a name.
    return sorted(str(p) for p in paths if os.path.isfile(p) and is_users(p.resolve()))  # noqa: PTH113


class Watch:
    """Notes what Python opens and imports, from the moment at which it is made."""

    def __init__(self) -> None:
        self.read, self.written = set[str](), set[str]()
        self.loaded_before = set(sys.modules)
        sys.addaudithook(self.note)

    def note(self, event: str, arguments: tuple[Any, ...]) -> None:
        if event == "open" and not isinstance(arguments[0], int):
            # A memory map is open for writing too, but its file is not made anew.
            is_written = arguments[2] & (os.O_WRONLY | os.O_CREAT)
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
