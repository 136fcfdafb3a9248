"""A job's receipt: the settings, code, libraries and files from which it made its results.

The job writes it. In a later run, `plan.causes` compares it with the present.
"""

import json
import os
import sys
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import Any

from plan import kernels
from plan.fingerprints import fingerprint
from plan.packages import versions
from plan.paths import COMPILED_KERNELS, ENVIRONMENT, PACKAGES, ROOT
from plan.places import placeless

FORMAT = 4
NATIVE = "blocktau.kernels._native"
# A module counts together with its stub and its plot style.
CODE_SUFFIXES = (".py", ".pyi", ".mplstyle")


def results_of(job: Any) -> Path:
    """Return the folder that holds a job's `logs`. An experiment may have that name too."""
    output = Path(job.output[0])
    above = [folder.parent for folder in Path(job.log[0]).parents if folder.name == "logs"]
    return next(filter(output.is_relative_to, above), above[0])


def receipt_path(job: Any) -> Path:
    """The job that writes results/logs/claims.log has results/recipes/claims/receipt.json."""
    name = Path(job.log[0]).with_suffix("").relative_to(results_of(job) / "logs")
    return results_of(job) / "recipes" / name / "receipt.json"


def settings_of(params: Any) -> Any:
    """Return a job's params as plain values, without the folders that files are in."""
    if len(params) != len(params.keys()):
        raise ValueError("Each of a rule's params needs a name.")
    return json.loads(json.dumps(placeless(dict(params.items())), default=str))


def inputs_of(job: Any) -> list[list[Any]]:
    return [[path.name, fingerprint(path)] for path in map(Path, data_of(job))]


def outputs_of(job: Any, of: Any = fingerprint) -> list[list[Any]]:
    """Name each output from the folder of the results, by which `blocktau verify` finds it."""
    results = results_of(job)
    return [[os.path.relpath(path, results), of(path)] for path in map(Path, job.output)]


def data_of(job: Any) -> list[str]:
    """List a job's inputs without the compiled kernels, whose sources count as its code."""
    return [file for file in job.input if Path(file).name != COMPILED_KERNELS.name]


def loaded_code(script: Path) -> dict[str, Path]:
    """Return the files of this project that the running job has loaded, by their place in it."""
    modules = [m for name, m in sys.modules.copy().items() if name.partition(".")[0] in PACKAGES]
    sources = [script, *(Path(file) for m in modules if (file := getattr(m, "__file__", None)))]
    found = [
        file
        for source in sources
        if source.suffix == ".py"
        for file in map(source.with_suffix, CODE_SUFFIXES)
        if file.exists()
    ]
    if NATIVE in sys.modules:
        found += kernels.sources()
    return dict(sorted((name_of(file.resolve()), file) for file in found))


@cache
def homes() -> dict[str, Path]:
    return {package: folder.resolve() for package, folder in PACKAGES.items()}


def name_of(file: Path) -> str:
    # An installed study lies inside the library, which is why PACKAGES has the library last.
    for package, home in homes().items():
        if file.is_relative_to(home / package):
            return file.relative_to(home).as_posix()
    return file.name


def software(modules: Iterable[str], with_conda: bool) -> dict[str, str | None]:
    """Return the versions of Python and of these modules, or the file that conda follows."""
    return {ENVIRONMENT.name: fingerprint(ENVIRONMENT)} if with_conda else versions(modules)


def file_named(name: str) -> Path:
    return homes().get(name.partition("/")[0], ROOT) / name


@cache
def present_code(name: str) -> str | None:
    return fingerprint(file_named(name))


def receipt_of(job: Any) -> dict[str, Any] | None:
    return read_receipt(receipt_path(job))


def receipt_of_shard(shard: str) -> dict[str, Any] | None:
    """The receipt of results/shards/NAME/0-100.npy is in results/recipes/shard/NAME/0-100/."""
    path = Path(shard)
    job = Path("shard", path.parent.name, path.stem)
    return read_receipt(path.parents[2] / "recipes" / job / "receipt.json")


def read_receipt(path: Path) -> dict[str, Any] | None:
    """Return None unless there is a receipt of the present format."""
    try:
        receipt = json.loads(path.read_bytes())
    except (OSError, ValueError):
        return None
    return receipt if receipt.get("format") == FORMAT else None
