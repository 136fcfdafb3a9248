"""A fingerprint changes with what a file does, and with nothing else."""

import ast
import os
import py_compile
from importlib.util import cache_from_source
from pathlib import Path

import pytest

from plan.fingerprints import fingerprint, outline
from scripts.job import require_code_as_loaded

PYTHON = '"""Doc."""\ndef f(x):\n    """Doc."""\n    return (x,  # why\n            "#")\n'
C = '/* a\n b */\n#define URL "a//b" // why\nint f(void);\n'
CYTHON = "# cython: boundscheck=False\ncdef f():  # why\n    return '#'\n"


@pytest.mark.parametrize(
    ("name", "text", "harmless", "harmful"),
    [
        ("a.py", PYTHON, ("Doc.", "Other words."), ('"#"', '"##"')),
        ("a.py", PYTHON, (",  # why\n           ", ","), ("x,", "-x,")),
        ("claims/a.py", PYTHON, ("why", "how"), ("Doc.", "Another rule.")),
        ("a.h", C, ("why", "how\n"), ("a//b", "a//c")),
        ("a.c", C, ("a\n b", "c"), ("void", "int")),
        ("a.pyx", CYTHON, ("why", "how\n# more"), ("False", "True")),
        ("a.pxi", CYTHON, ("  # why", ""), ("'#'", "'# '")),
        ("a.typ", "// why\nSee https://a.b\n", ("why", "how"), ("a.b", "a.c")),
        ("a.csv", "# a,b\n", ("", ""), ("b", "c")),
    ],
)
def test_only_what_can_change_a_result_counts(tmp_path, name, text, harmless, harmful):
    (path := tmp_path / name).parent.mkdir(exist_ok=True)
    found = []
    for content in (text, text.replace(*harmless), text.replace(*harmful)):
        path.write_text(content)
        found.append(fingerprint(path))
    assert found[0] == found[1] != found[2]


def test_an_edit_that_keeps_the_size_and_the_date_is_seen_and_its_bytecode_dropped(
    tmp_path, monkeypatch
):
    monkeypatch.setattr("plan.fingerprints.SETTLED_SECONDS", -1)
    (path := tmp_path / "a.py").write_text("x = 1\n")
    cached = Path(cache_from_source(path))
    py_compile.compile(path)
    before, status = fingerprint(path), path.stat()
    assert cached.exists()
    while path.stat().st_ctime_ns == status.st_ctime_ns:  # the clock ticks every few milliseconds
        path.write_text("x = 2\n")
    os.utime(path, ns=(status.st_atime_ns, status.st_mtime_ns))
    assert fingerprint(path) != before and not cached.exists()


def test_a_job_fails_if_its_code_changes_while_it_runs(tmp_path):
    module, script, copy = (tmp_path / name for name in ("module.py", "script.py", "copy.py"))
    for path in (module, script, copy):
        path.write_text("x = 1\n")
    require_code_as_loaded({"module.py": module}, script, copy)
    while module.stat().st_ctime_ns <= copy.stat().st_ctime_ns:
        module.write_text("x = 2\n")
    with pytest.raises(RuntimeError, match=r"module\.py changed during the run"):
        require_code_as_loaded({"module.py": module}, script, copy)


def test_the_outline_of_code_holds_nothing_that_differs_between_pythons():
    """Python 3.12 adds `type_params` to a function, and ends a format with an empty string."""
    older, newer = (ast.parse("def f(x):\n    return f'{x:>{x}}'") for _ in range(2))
    function = newer.body[0]
    function._fields, function.later_field = (*function._fields, "later_field"), []
    function.body[0].value.values[0].format_spec.values.append(ast.Constant(""))
    assert outline(older) == outline(newer)
    assert outline(ast.parse("pass")) == ["Module", {"body": [["Pass", {}]]}]
    assert len({str(outline(ast.parse(text))) for text in ("0", "0.0", "False", "None", "''")}) == 5
