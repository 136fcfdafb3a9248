"""The user's own models and estimators: where their files are, and what those files use."""

import ast
import os
import re
import site
import sys
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from plan.paths import PACKAGES
from plan.places import placeless

# A receipt names a user's file by its path from the working folder, after this.
OWN = "own:"
SHIPPED = ("blocktau/simulation/_models.py", "blocktau/schemes/_definitions.py")


def named_in(design: Mapping[str, Any]) -> list[str]:
    """List the functions that a design names. A scripted one names none."""
    if "model" not in design:
        return []
    target = [design["target"]] if ":" in str(design.get("target")) else []
    return [design["model"], *design["estimators"], *target]


def own_files(design: Mapping[str, Any]) -> list[str]:
    return files_of(named_in(design))


def files_of(names: Iterable[str]) -> list[str]:
    return sorted({name.rpartition(":")[0] for name in names if ":" in name})


def shipped_only(estimators: Iterable[str]) -> list[str]:
    return [name for name in estimators if ":" not in name]


def required(added: list[str]) -> list[str]:
    """Return the names of the added experiments, and end the run if there are none."""
    if not added:
        sys.exit(
            "blocktau: my_experiments runs the experiments that a config adds, and there are none. "
            "Pass yours with --configfile FILE, under names that config.yaml does not use."
        )
    return added


def descriptions(design: Mapping[str, Any]) -> dict[str, str]:
    return {placeless(name): description(name) for name in named_in(design)}


def description(name: str) -> str:
    """Return the first paragraph of a function's docstring, without running its file."""
    file, _, function = name.rpartition(":")
    for path in [Path(file)] if file else [PACKAGES["blocktau"] / part for part in SHIPPED]:
        for node in ast.parse(path.read_bytes()).body:
            if isinstance(node, ast.FunctionDef) and node.name == function:
                text = " ".join((ast.get_docstring(node) or "").partition("\n\n")[0].split())
                is_scheme = any(ast.unparse(d).endswith("scheme") for d in node.decorator_list)
                if not is_scheme:
                    return text
                rule = f", by this rule: {text}" if text else "."
                return f"The mean of the sample taus of chosen pairs{rule}"
    return ""


def files_named_in(settings: Mapping[str, Any]) -> list[str]:
    """List the user's files whose functions are named among a job's params."""
    designs = [settings.get("design", {}), *settings.get("designs", [])]
    names = [name for design in designs for name in named_in(design)]
    return files_of([*names, *settings.get("estimators", [])])


def is_users(path: Path) -> bool:
    installed = [sys.prefix, sys.base_prefix, site.getusersitepackages(), *site.getsitepackages()]
    # Python's own prefix may be /usr, or a folder that holds the user's files too.
    installed[:2] = [f"{prefix}/{part}" for prefix in installed[:2] for part in ("lib", "share")]
    ours = [home.resolve() / package for package, home in PACKAGES.items()]
    others = [*map(Path, [*installed, "/dev", "/etc", "/proc", "/sys", "/usr/share"]), *ours]
    is_made = re.search(r"\.so$|/__pycache__/|/\.snakemake/|/build/kernels/", path.as_posix())
    return path.is_file() and not (is_made or any(map(path.is_relative_to, others)))


@contextmanager
def files_used(is_wanted: bool) -> Iterator[dict[str, Path]]:
    """Collect the user's files that are imported or read, by their names in a receipt."""
    read: set[str] = set()
    written: set[str] = set()
    found: dict[str, Path] = {}

    def note(event: str, arguments: tuple[Any, ...]) -> None:
        if event == "open" and not isinstance(arguments[0], int):
            is_written = arguments[2] & (os.O_WRONLY | os.O_RDWR)
            (written if is_written else read).add(os.fsdecode(arguments[0]))
        elif event == "exec":  # a module may be read from its bytecode alone
            read.add(getattr(arguments[0], "co_filename", ""))

    if is_wanted:
        sys.addaudithook(note)
    yield found
    if is_wanted:
        paths = sorted({Path(file).resolve() for file in read - written})
        found |= {OWN + os.path.relpath(path): path for path in filter(is_users, paths)}
