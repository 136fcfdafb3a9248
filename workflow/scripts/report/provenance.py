"""What a PDF was made from: commit, config, versions, data and machine."""

import hashlib
import json
import platform
import subprocess
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path
from typing import Any

from blocktau.kernels import instruction_set
from scripts.machine import cpu_name

PACKAGES = ("numpy", "scipy", "pandas", "matplotlib", "cython", "snakemake", "typst")


def git(checkout: Path, *arguments: str) -> str:
    """Empty where there is no git, or no repository."""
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


def provenance(checkout: Path, config: dict[str, Any], data: dict[str, str]) -> dict[str, Any]:
    """`data` maps each input's name to its SHA-256."""
    return {
        "commit": git(checkout, "rev-parse", "HEAD") or "unknown",
        "uncommitted_changes": bool(git(checkout, "status", "--porcelain", "--untracked-files=no")),
        "config": config,
        "config_sha256": hashlib.sha256(json.dumps(config, sort_keys=True).encode()).hexdigest(),
        "data": data,
        "versions": {"python": platform.python_version()} | {p: installed(p) for p in PACKAGES},
        "cpu": cpu_name(),
        "instruction_set": instruction_set(),
        "system": f"{platform.system()} {platform.machine()}",
    }
