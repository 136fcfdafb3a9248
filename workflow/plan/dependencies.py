"""Finds the code on which a script's result depends.

Snakemake does not track a script's imports. They are read from the source, so that no rule can
forget to list one. A job fails if it loads any other module of this project.
"""

import ast
from collections.abc import Iterable, Iterator
from functools import cache
from importlib.util import resolve_name
from pathlib import Path
from typing import NamedTuple

from plan.paths import PACKAGES

NATIVE = "blocktau.kernels._native"


class Code(NamedTuple):
    """A script's dependencies.

    `files` holds this project's files, keyed by their paths within their packages. `libraries`
    names the external packages.
    """

    files: dict[str, Path]
    libraries: set[str]
    needs_kernels: bool


@cache
def code_of(script: Path) -> Code:
    """Return the script and all the code that it may import, transitively."""
    names: set[str] = set()
    waiting = [module_at(script)]
    while waiting:
        if (name := waiting.pop()) not in names:
            names.add(name)
            waiting += loaded_by(name)
    sources = [source for name in names if (source := source_of(name))]
    styles = [style for source in sources if (style := source.with_suffix(".mplstyle")).exists()]
    return Code(
        dict(sorted((str(within_package(path)), path) for path in sources + styles)),
        {name for name in names if "." not in name and name not in PACKAGES},
        NATIVE in names,
    )


@cache
def within_package(path: Path) -> Path:
    # An installed study lies inside the library, which is why PACKAGES has the library last.
    for package, folder in PACKAGES.items():
        if path.resolve().is_relative_to((folder / package).resolve()):
            return path.resolve().relative_to(folder.resolve())
    raise ValueError(f"{path} must lie in one of the packages {', '.join(PACKAGES)}.")


def module_at(script: Path) -> str:
    return ".".join(within_package(script).with_suffix("").parts)


@cache
def source_of(name: str) -> Path | None:
    """Return a module's source file.

    The result is None for an external module, a folder without __init__.py, or a name that is not a
    module.
    """
    package = name.partition(".")[0]
    if package not in PACKAGES:
        return None
    path = PACKAGES[package].joinpath(*name.split("."))
    return next(filter(Path.exists, [path / "__init__.py", path.with_suffix(".py")]), None)


@cache
def loaded_by(name: str) -> list[str]:
    """List the names that importing `name` loads directly: its parent package and its imports."""
    parent = name.rpartition(".")[0]
    found = [parent] if parent else []
    if source := source_of(name):
        for imported in imports(source, name if source.stem == "__init__" else parent):
            found += behind(imported)
    return found


def behind(name: str) -> Iterator[str]:
    """Yield a name, and the modules that a lazy package loads for it.

    An attribute loads one module, and the package itself may load all of them.
    """
    yield name
    package, _, attribute = name.rpartition(".")
    targets = [*lazy_names(name).values(), lazy_names(package).get(attribute, name)]
    for target in targets:
        if target != name:
            yield from behind(target)


@cache
def lazy_names(package: str) -> dict[str, str]:
    """Where each name in a package's __init__.pyi comes from."""
    source = source_of(package)
    if source is None or not (stub := source.with_suffix(".pyi")).exists():
        return {}
    return {name.rpartition(".")[2]: name for name in imports(stub, package)}


def imports(source: Path, package: str) -> Iterator[str]:
    for node in import_statements(ast.parse(source.read_bytes(), str(source)).body):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        else:
            module = resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{module}.{alias.name}".removesuffix(".*") for alias in node.names)


def import_statements(statements: Iterable[ast.AST]) -> Iterator[ast.Import | ast.ImportFrom]:
    for node in statements:
        if isinstance(node, ast.Import | ast.ImportFrom):
            yield node
        elif isinstance(node, ast.If) and ast.unparse(node.test).endswith("TYPE_CHECKING"):
            yield from import_statements(node.orelse)
        else:
            for part in ("body", "orelse", "handlers", "finalbody", "cases"):
                yield from import_statements(getattr(node, part, []))
