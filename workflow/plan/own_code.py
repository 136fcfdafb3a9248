"""The user's own models and estimators: their names, their files and their descriptions."""

import ast
import sys
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from plan.paths import PACKAGES
from plan.places import placeless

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
    return list(dict.fromkeys(name.rpartition(":")[0] for name in names if ":" in name))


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
