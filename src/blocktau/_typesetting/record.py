"""What a PDF was made from: commit, config, versions, data and machine."""

import hashlib
import json
import platform
import subprocess
from collections.abc import Mapping
from importlib.metadata import PackageNotFoundError, distribution, version
from pathlib import Path
from typing import Any

import numpy as np

from blocktau._typesetting.cpu import cpu_name
from blocktau.checksums import checksum
from blocktau.kernels import instruction_set

PACKAGES = ("numpy", "scipy", "pandas", "arch", "matplotlib", "typst")
PACKAGE = Path(__file__).resolve().parents[1]


def git(checkout: Path, *arguments: str) -> str:
    """Return the output of a git command, or an empty string if git is missing or fails."""
    try:
        done = subprocess.run(["git", *arguments], cwd=checkout, capture_output=True, text=True)
    except OSError:
        return ""
    return done.stdout.strip() if done.returncode == 0 else ""


def installed(package: str) -> str:
    try:
        return version(package)
    except PackageNotFoundError:
        return "outside this environment"


def origin() -> dict[str, Any]:
    """Return the commit of the checkout, or the one that pip installed, and whether it is dirty.

    The commit of an enclosing repository is never used.
    """
    commit, changes, home = "", "", PACKAGE.parents[1]
    if PACKAGE.parent.name != "src":
        source = json.loads(distribution("blocktau").read_text("direct_url.json") or "{}")
        commit = source.get("vcs_info", {}).get("commit_id", f"release {installed('blocktau')}")
    elif (home / ".git").exists():
        commit = git(home, "rev-parse", "HEAD")
        changes = git(home, "status", "--porcelain", "--untracked-files=no")
    return {"commit": commit or "unknown", "uncommitted_changes": bool(changes)}


def rounding_of_logarithms() -> str:
    """Return a checksum of the logarithms of prices in cents, whose last bits differ by processor.

    Those bits decide which returns are tied.
    """
    return hashlib.sha256(np.log(np.arange(1, 100_000) / 100).tobytes()).hexdigest()[:16]


def provenance(
    config: dict[str, Any],
    data: Mapping[str, str | None],
    results: dict[Path, Path],
    tools: tuple[str, ...] = (),
) -> dict[str, Any]:
    """Record what a document was made from.

    Args:
        config: The settings of the run.
        data: The SHA-256 of each input, by its name.
        results: The file of each result, by its name.
        tools: The names of further packages whose versions are recorded.

    Returns:
        A dictionary with the commit, the settings, the checksums of the data and the results, the
        versions of the libraries, and the machine.

    Examples:
        >>> import blocktau as bt
        >>> bt.report.provenance({"seed": 1}, {}, {})["config"]
        {'seed': 1}
    """
    return origin() | {
        "config": config,
        "config_sha256": hashlib.sha256(json.dumps(config, sort_keys=True).encode()).hexdigest(),
        "data": data,
        "results": {str(name): checksum(file) for name, file in sorted(results.items())},
        "versions": {"python": platform.python_version()}
        | {p: installed(p) for p in (*PACKAGES, *tools)},
        "cpu": cpu_name(),
        "instruction_set": instruction_set(),
        "logarithms": rounding_of_logarithms(),
        "system": f"{platform.system()} {platform.machine()}",
    }
