"""The code that a script's result depends on.

Snakemake watches a rule's script but not what that imports. Reading the imports from the source,
rather than listing them in the rule, leaves nothing to forget.
"""

import ast
import os
import shlex
import sys
from collections.abc import Iterator
from functools import cache
from pathlib import Path

ROOT = Path(os.path.relpath(Path(__file__).parents[2]))
PACKAGES = {"blocktau": ROOT / "src", "scripts": ROOT / "workflow", "benchmarks": ROOT}
KERNELS = ROOT / "src/blocktau/kernels"
COMPILED_KERNELS = KERNELS / "_native.abi3.so"


def files(folder: Path, *patterns: str) -> list[str]:
    return sorted(str(path) for pattern in patterns for path in folder.glob(pattern))


def kernel_sources() -> list[str]:
    return files(KERNELS, "*.pyx", "native/*.pxi", "simd/*.[ch]")


def code_of(script: str) -> list[str]:
    """A script under workflow/scripts, and every file of this project that it loads."""
    found: set[Path] = set()
    waiting = [ROOT / "workflow/scripts" / script]
    while waiting:
        path = waiting.pop()
        if path not in found:
            found.add(path)
            waiting += loaded_by(path)
    return sorted(map(str, found))


@cache
def loaded_by(path: Path) -> list[Path]:
    if path.suffix != ".py":
        return []
    names = imported_names(ast.parse(path.read_bytes(), str(path)).body)
    modules = {file for name in names for file in files_of_module(name)}
    style = path.with_suffix(".mplstyle")
    return [*modules, style] if style.exists() else [*modules]


def imported_names(statements: list[ast.AST] | list[ast.stmt]) -> Iterator[str]:
    for node in statements:
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)
        elif not (isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING"):
            for part in ("body", "orelse", "handlers", "finalbody", "cases"):
                yield from imported_names(getattr(node, part, []))


@cache
def files_of_module(name: str) -> list[Path]:
    """Importing a.b.c runs a, a.b and a.b.c, as far as those are modules."""
    package, *parts = name.split(".")
    if package not in PACKAGES:
        return []
    path = PACKAGES[package] / package
    candidates = [path / "__init__.py"]
    for part in parts:
        path /= part
        candidates += [path / "__init__.py", path.with_suffix(".py")]
    found = [candidate for candidate in candidates if candidate.exists()]
    if package == "blocktau" and len(found) == 1:
        # The top of the library loads lazily, out of sight of this scan.
        raise ValueError(f"A script imports {name}. Import from a subpackage of blocktau instead.")
    return [*found, COMPILED_KERNELS] if path == KERNELS / "_native" else found


def python_path() -> str:
    return os.pathsep.join(str(folder.resolve()) for folder in PACKAGES.values())


def interpreter() -> str:
    """This Python, in a form that survives Snakemake's putting it into commands without quotes."""
    if shlex.quote(sys.executable) == sys.executable:
        return sys.executable
    return shlex.quote(os.path.relpath(sys.executable))  # .venv/bin/python needs none
