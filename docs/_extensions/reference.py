"""Writes reference/generated/: a page for each exported object, and the help of each command."""

import inspect
import os
import shutil
import subprocess
import sys
from importlib import import_module
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx
from sphinx.pycode import ModuleAnalyzer

# An object that several packages export is documented under the first of them.
SUBPACKAGES = (
    "risk models theory plot covariance schemes simulation correlation smoothing report "
    "storage prices estimators structure"
)
PACKAGES = ["blocktau", *(f"blocktau.{name}" for name in SUBPACKAGES.split())]
COMMANDS = [["blocktau"], ["blocktau", "risk"], ["blocktau", "reproduce"], ["blocktau", "verify"]]


def heading(title: str) -> str:
    return f"{title}\n{'=' * len(title)}\n\n"


def is_constant(value: Any) -> bool:
    """Type aliases count as constants: neither has a docstring of its own at run time."""
    return not (inspect.isclass(value) or inspect.isfunction(inspect.unwrap(value)))


def constant_docstring(package: str, name: str) -> str:
    """The string that follows the constant's assignment in the package's source, if any."""
    for module, loaded in list(sys.modules.items()):
        if not (module.startswith("blocktau") and name in vars(loaded)):
            continue
        if lines := ModuleAnalyzer.for_module(module).find_attr_docs().get(("", name)):
            return "\n".join(lines)
    return ""


def object_page(package: str, name: str, value: Any) -> str:
    start = heading(name) + f".. currentmodule:: {package}\n\n"
    if is_constant(value):
        return start + f".. py:data:: {name}\n\n{constant_docstring(package, name)}\n"
    if inspect.isclass(value):
        return start + f".. autoclass:: {name}\n   :members:\n   :inherited-members:\n"
    return start + f".. autofunction:: {name}\n"


def summary(package: str, name: str, value: Any) -> str:
    text = constant_docstring(package, name) if is_constant(value) else inspect.getdoc(value)
    return " ".join((text or "").split("\n\n")[0].split())


def write_package(folder: Path, package: str, pages: dict[int, str]) -> None:
    """`pages` holds the page of each object that is documented already, by the object's id."""
    module = import_module(package)
    rows, own_pages = [], []
    for name in sorted(getattr(module, "__all__", []), key=str.lower):
        value = getattr(module, name)
        if inspect.ismodule(value):
            continue
        if is_constant(value) or id(value) not in pages:
            # `Forecast` and `forecast` would be one file where file names ignore case.
            page = f"{package}.{name}{'-class' if inspect.isclass(value) else ''}"
            (folder / f"{page}.rst").write_text(object_page(package, name, value), "utf-8")
            pages[id(value)] = page
            own_pages.append(f"   {page}\n")
        link = f":doc:`{name} <{pages[id(value)]}>`"
        rows.append(f"   * - {link}\n     - {summary(package, name, value)}\n")

    text = heading(package) + f".. automodule:: {package}\n\n"
    if rows:
        text += ".. list-table::\n\n" + "".join(rows)
    text += "\n.. toctree::\n   :hidden:\n\n" + "".join(own_pages)
    (folder / f"{package}.rst").write_text(text, "utf-8")


def write_reference(app: Sphinx) -> None:
    folder = Path(app.srcdir, "reference", "generated")
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()
    pages: dict[int, str] = {}
    for package in PACKAGES:
        write_package(folder, package, pages)
    for words in COMMANDS:
        with (folder / f"{'-'.join(words)}.txt").open("w") as file:
            command = [sys.executable, "-m", *words, "--help"]
            subprocess.run(command, stdout=file, env=os.environ | {"COLUMNS": "88"}, check=True)


def skip_foreign_member(app: Sphinx, kind: str, name: str, member: Any, *_: Any) -> bool | None:
    """Leaves out what a class inherits from `tuple`, `Exception` or scikit-learn."""
    function = getattr(member, "fget", None) or getattr(member, "func", member)
    return None if str(getattr(function, "__module__", "")).startswith("blocktau") else True


def setup(app: Sphinx) -> None:
    app.connect("builder-inited", write_reference)
    app.connect("autodoc-skip-member", skip_foreign_member)
