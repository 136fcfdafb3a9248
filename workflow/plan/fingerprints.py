"""The fingerprint of a file: a checksum of its content, without the comments and layout of code."""

import ast
import hashlib
import json
import marshal
import os
import re
import time
from contextlib import suppress
from functools import cache
from importlib.util import cache_from_source
from pathlib import Path

from blocktau.checksums import checksum
from plan.atomic import write_whole

REMEMBERED = Path(".snakemake/blocktau/fingerprints.json")
# A file could change again within the tick of the clock in which it last changed.
SETTLED_SECONDS = 2
STRING = r"""("(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*')"""
CYTHON = re.compile(rf'(""".*?"""|# *(?:cython|distutils):[^\n]*)|{STRING}|#[^\n]*', re.S)
C = re.compile(rf"{STRING}|//[^\n]*|/\*.*?\*/", re.S)
COMMENT_LINES = {".typ": "//", ".mplstyle": "#"}


def python_without_layout(path: Path) -> str:
    tree = ast.parse(path.read_bytes(), str(path))
    # The article quotes the docstring of a claim as its decision rule.
    for node in () if path.parent.name == "claims" else ast.walk(tree):
        has_body = isinstance(node, ast.Module | ast.ClassDef | ast.FunctionDef)
        if has_body and ast.get_docstring(node) is not None:  # type: ignore[arg-type]
            del node.body[0]  # type: ignore[attr-defined]
    return json.dumps(outline(tree))


def outline(node: object) -> object:
    """Return a syntax tree as lists. Unlike `ast.dump`, this is the same in every Python.

    Later versions add fields, which are empty in older code, and empty parts to f-strings.
    """
    if isinstance(node, ast.Constant):
        return ["Constant", ascii(node.value)]
    if isinstance(node, ast.JoinedStr):
        parts = [part for part in node.values if getattr(part, "value", None) != ""]
        return ["JoinedStr", outline(parts)]
    if isinstance(node, ast.AST):
        fields = sorted(ast.iter_fields(node))
        filled = {name: outline(value) for name, value in fields if value not in (None, [])}
        return [type(node).__name__, filled]
    return [outline(item) for item in node] if isinstance(node, list) else node


def essence(path: Path) -> str | None:
    """Return the part of a source file that can change a result, or None for any other file."""
    if path.suffix in (".py", ".pyi"):
        return python_without_layout(path)
    if path.suffix in COMMENT_LINES:
        return re.sub(rf"(?m)^ *{COMMENT_LINES[path.suffix]}.*\n?", "", path.read_text("utf-8"))
    if path.suffix in (".pyx", ".pxi", ".c", ".h"):
        pattern = C if path.suffix in (".c", ".h") else CYTHON
        code = pattern.sub(lambda found: "".join(found.groups("")) or " ", path.read_text("utf-8"))
        return "\n".join(filter(None, map(str.rstrip, code.splitlines())))
    return None


def checksum_of_essence(path: Path) -> str | None:
    with suppress(SyntaxError, UnicodeDecodeError):  # the job that needs the file will say so
        if (text := essence(path)) is not None:
            return hashlib.sha256(text.encode()).hexdigest()
    return None


@cache
def remembered() -> dict[str, list[str]]:
    with suppress(OSError, ValueError):
        return json.loads(REMEMBERED.read_bytes())
    return {}


def fingerprint(file: Path | str) -> str | None:
    """Return a file's fingerprint, or None if it is missing.

    The file is read again only if its ctime has changed, which no program can set back, and
    parsed again only if its bytes have changed.
    """
    try:
        status, path = (Path(file).stat(), Path(file).absolute())
    except FileNotFoundError:
        return None
    name = os.path.relpath(path)
    state = f"{status.st_ino} {status.st_size} {status.st_mtime_ns} {status.st_ctime_ns}"
    known_state, known_bytes, found = remembered().get(name, ["", "", ""])
    if state == known_state:
        return found
    if (of_bytes := str(checksum(path))) != known_bytes:
        if path.suffix == ".py":
            drop_outdated_bytecode(path)
        found = checksum_of_essence(path) or of_bytes
    settled = time.time() - status.st_ctime > SETTLED_SECONDS
    remembered()[name] = [state if settled else "", of_bytes, found]
    return found


def remember_fingerprints() -> None:
    with suppress(OSError):
        REMEMBERED.parent.mkdir(exist_ok=True)
        write_whole(REMEMBERED, json.dumps(remembered()))


def drop_outdated_bytecode(source: Path) -> None:
    """Python trusts a .pyc file if its source has kept its size and its date."""
    cached = Path(cache_from_source(str(source)))
    with suppress(OSError, SyntaxError, EOFError, ValueError):
        if source.stat().st_ctime >= cached.stat().st_mtime:
            code = compile(source.read_bytes(), source, "exec", dont_inherit=True)
            if marshal.loads(cached.read_bytes()[16:]) != code:
                cached.unlink()
