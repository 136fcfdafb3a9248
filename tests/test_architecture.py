"""Imports point one way, and a package is used only through the names that it exports."""

import ast
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
LIBRARY = ROOT / "src/blocktau"
PACKAGES = sorted(init.parent.name for init in LIBRARY.glob("*/__init__.py"))


def test_imports_follow_the_layers_in_pyproject(monkeypatch):
    pytest.importorskip("importlinter")
    monkeypatch.setenv("PYTHONPATH", str(LIBRARY.parent))
    lint = [Path(sys.executable).with_name("lint-imports"), "--no-cache"]
    done = subprocess.run(lint, cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


def trespasses(source, own_package):
    """What a module takes from another package without its being exported."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import | ast.ImportFrom):
            for alias in node.names:
                path = f"{node.module}.{alias.name}" if hasattr(node, "module") else alias.name
                top, package, *rest = [*path.split("."), ""]
                if top == "blocktau" and package in PACKAGES and package != own_package:
                    name = ".".join(rest[:-1])
                    if name and name not in import_module(f"blocktau.{package}").__all__:
                        yield path


def test_the_library_and_the_study_import_only_exported_names():
    found = [
        f"{file.relative_to(ROOT)}: {path}"
        for file in [*LIBRARY.rglob("*.py"), *ROOT.glob("workflow/**/*.py")]
        for path in trespasses(file.read_text(), package_of(file))
    ]
    assert found == []


def package_of(file):
    return file.relative_to(LIBRARY).parts[0] if file.is_relative_to(LIBRARY) else None


def test_a_private_import_is_noticed():
    source = "from blocktau.risk._walk import Walk, forecast\nimport blocktau.risk._walk"
    assert len([*trespasses(source, "report")]) == 3 and not [*trespasses(source, "risk")]


@pytest.mark.parametrize(
    "package", [name for name in PACKAGES if name != "kernels" and not name.startswith("_")]
)
def test_every_module_of_a_public_package_is_private(package):
    inside = [*LIBRARY.glob(f"{package}/*.py"), *LIBRARY.glob(f"{package}/*/__init__.py")]
    names = {path.relative_to(LIBRARY / package).parts[0] for path in inside}
    assert names and [name for name in names if not name.startswith("_")] == []


@pytest.mark.parametrize("stub", sorted(LIBRARY.rglob("__init__.pyi")), ids=lambda p: p.parent.name)
def test_no_lazy_export_has_the_name_of_a_module(stub):
    # Importing the module would put it in the export's place.
    imports = [node for node in ast.parse(stub.read_text()).body if getattr(node, "module", None)]
    exported = {alias.asname or alias.name for node in imports for alias in node.names}
    assert not exported & {path.stem for path in stub.parent.iterdir()}
