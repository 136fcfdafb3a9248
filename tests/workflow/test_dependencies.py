"""A job's recipe names all of our code that it loads."""

import ast
import importlib
import json
import subprocess
import sys

import pytest

from plan import dependencies
from plan.dependencies import code_of
from plan.paths import PACKAGES, job_variables
from scripts.job import require_code_of
from tests.workflow.checkout import ROOT

SCRIPTS = [
    path
    for folder in ("workflow/scripts", "benchmarks")
    for path in sorted((ROOT / folder).rglob("*.py"))
    if "running(globals())" in path.read_text()
]
# Other people's libraries load once. Ours are forgotten before each script.
LOAD_EACH = """
import functools, importlib, json, re, sys
@functools.cache
def late_imports(file):  # those inside functions, which run only when these are called
    text = re.sub(r"if TYPE_CHECKING:\\n( .*\\n|\\n)*", "", open(file).read())
    return re.findall(r"^ +(from blocktau.*)", text, re.M)
files = lambda: [file for m in ours().values() if str(file := m.__file__).endswith(".py")]
ours = lambda: {n: m for n, m in sys.modules.items() if n.split(".")[0] in sys.argv[1].split()}
for script in sys.argv[2:]:
    for name in ours():
        if not name.endswith("._native"):
            del sys.modules[name]
    importlib.import_module(script)
    done = set()
    while waiting := {line for file in files() for line in late_imports(file)} - done:
        exec("\\n".join(waiting), {})
        done |= waiting
    print(json.dumps(files()))
"""


def loads_lazily(path):
    """Whether a module imports a whole lazy package, of which it may use any part."""
    imports = (node for node in ast.walk(ast.parse(path.read_bytes())) if type(node) is ast.Import)
    return any(dependencies.lazy_names(node.names[0].name) for node in imports)


def test_code_of_is_what_each_script_really_loads(monkeypatch):
    for name, value in job_variables().items():
        monkeypatch.setenv(name, value)
    modules = map(dependencies.module_at, SCRIPTS)
    command = [sys.executable, "-c", LOAD_EACH, " ".join(PACKAGES), *modules]
    printed = subprocess.check_output(command, text=True).splitlines()
    exact = 0
    for script, line in zip(SCRIPTS, printed, strict=True):
        loaded = set(json.loads(line))
        found = [path.resolve() for path in code_of(script).files.values() if path.suffix == ".py"]
        assert loaded <= {*map(str, found)}, script
        if not any(map(loads_lazily, found)):
            assert loaded == {*map(str, found)}, script
            exact += 1
    assert exact > 0.8 * len(SCRIPTS) > 40


def test_a_summary_needs_neither_the_kernels_nor_the_estimators():
    code = code_of(ROOT / "workflow/scripts/simulation/summarise.py")
    assert not code.needs_kernels and not [name for name in code.files if "estimators" in name]
    assert code_of(ROOT / "workflow/scripts/simulation/shard.py").needs_kernels


@pytest.mark.parametrize(
    "statement",
    [
        "from . import target",
        "from .target import x",
        "from ..inner.target import *",
        "def later():\n    import made_up.inner.target",
        "from made_up import x",
        "import made_up as whole",
    ],
)
def test_every_form_of_import_is_followed(statement, tmp_path, monkeypatch):
    package = f"made_up_{abs(hash(statement))}"  # the scan remembers each name
    (inner := tmp_path / package / "inner").mkdir(parents=True)
    for name in ("__init__.py", "inner/__init__.py", "inner/target.py", "inner/other.py"):
        (inner.parent / name).touch()
    (inner.parent / "__init__.pyi").write_text("from .inner.target import x as x")
    (inner / "script.py").write_text(statement.replace("made_up", package))
    monkeypatch.setitem(PACKAGES, package, tmp_path)
    found = {path.stem for path in code_of(inner / "script.py").files.values()}
    assert found == {"__init__", "script", "target"}


def test_a_job_fails_if_its_code_is_not_its_recipes(tmp_path):
    importlib.import_module("blocktau.storage")
    (recipe := tmp_path / "recipe.json").write_text('{"code": {"scripts/storage.py": "other"}}')
    with pytest.raises(RuntimeError, match=r"storage\.py changed during the run"):
        require_code_of(recipe)
    recipe.write_text('{"code": {}}')
    with pytest.raises(RuntimeError, match="without an import statement"):
        require_code_of(recipe)


def test_only_the_scripts_that_read_a_users_file_load_the_reader():
    readers = {
        script.stem
        for script in SCRIPTS
        if "workflow" in script.parts
        and any(name.startswith("blocktau/prices") for name in code_of(script).files)
    }
    assert readers == {"user_prices", "user_weights", "user_groups", "panel_in_any_layout"}
