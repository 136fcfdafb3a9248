"""Runs a user's files as modules, so that each folder's files import one another and no others.

They keep their real names, which pickle and Numba's cache store. Another folder, or the study, may
have modules of the same names. Those are set aside while the folder's code runs.
"""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from importlib.machinery import ModuleSpec, PathFinder
from pathlib import Path
from types import ModuleType
from typing import Any

from blocktau.simulation._failures import INSTALLED, described


def is_taken(name: str) -> bool:
    """Return whether Python or an installed package has this name, which no file may then hide."""
    installed = [folder for folder in sys.path if Path(folder).name in INSTALLED]
    is_standard = name in (*sys.stdlib_module_names, "__main__", "blocktau")
    return is_standard or PathFinder.find_spec(name, installed) is not None


class Folder:
    """The modules of one folder. While it is entered, it is also Python's first finder."""

    def __init__(self, path: Path) -> None:
        self.path, self.names, self.modules = path, set[str](), dict[str, ModuleType]()
        sys.path.append(str(path))  # for the processes that its code starts

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        return PathFinder.find_spec(name, [str(self.path)]) if name in self.names else None

    def take_out_namesakes(self) -> dict[str, ModuleType]:
        loaded = self.names & sys.modules.keys()
        if packages := tuple(f"{n}." for n in loaded if hasattr(sys.modules[n], "__path__")):
            loaded |= {name for name in list(sys.modules) if name.startswith(packages)}
        return {name: sys.modules.pop(name) for name in loaded}

    @contextmanager
    def entered(self) -> Iterator[None]:
        if sys.meta_path[0] is self:
            yield
            return
        others = self.take_out_namesakes()
        sys.modules.update(self.modules)
        sys.meta_path.insert(0, self)
        # Python would trust a helper's bytecode after an edit that keeps its size and its date.
        before, sys.dont_write_bytecode = sys.dont_write_bytecode, True
        try:
            yield
        finally:
            sys.dont_write_bytecode = before
            sys.meta_path.remove(self)
            self.modules = self.take_out_namesakes()
            sys.modules.update(others)

    def load(self, file: Path) -> ModuleType:
        beside = {p.stem for p in self.path.iterdir() if p.suffix == ".py" or p.is_dir()}
        self.names = {name for name in beside if name.isidentifier() and not is_taken(name)}
        name = file.stem if file.stem in self.names else f"blocktau_user_{len(sys.modules)}"
        with self.entered():
            if name not in sys.modules:  # another file of the folder may have imported it
                sys.modules[name] = module = ModuleType(name)
                module.__file__ = str(file)
                try:
                    exec(compile(file.read_bytes(), file, "exec", dont_inherit=True), vars(module))
                except (Exception, SystemExit) as error:
                    del sys.modules[name]
                    raise ValueError(described(error, file.name)) from error
            return sys.modules[name]


folder_at = cache(Folder)


@cache
def load(file: Path) -> ModuleType:
    if not file.is_file():
        raise ValueError(f"There is no file {file}.")
    return folder_at(file.parent).load(file)
