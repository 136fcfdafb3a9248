"""A job's receipt: the settings, code, libraries and files from which it made its results.

The job writes it. A later run compares it with the present, and reruns the job if anything differs.
"""

import json
import os
import sys
from collections.abc import Iterable, Iterator, Mapping
from functools import cache
from pathlib import Path
from typing import Any

from plan.fingerprints import fingerprint
from plan.own_code import OWN
from plan.packages import installed, versions
from plan.paths import COMPILED_KERNELS, ENVIRONMENT, PACKAGES, ROOT, kernel_sources

FORMAT = 3
NATIVE = "blocktau.kernels._native"
# Every job loads these, and none of them changes a result.
BOOKKEEPING = ("plan/", "scripts/job.py", "scripts/machine.py", "scripts/progress.py")
MISSING = "their results are missing"


def receipt_beside(log: str) -> Path:
    """The job that writes results/logs/audit.log has results/recipes/audit/receipt.json."""
    parts = list(Path(log).with_suffix("").parts)
    parts[max(place for place, part in enumerate(parts[:-1]) if part == "logs")] = "recipes"
    return Path(*parts, "receipt.json")


def settings_of(params: Any) -> Any:
    """Return a job's params as plain values, without the folders that files are in."""

    def placeless(settings: dict[str, Any]) -> dict[str, Any]:
        settings.pop("outdir", None)
        return settings | ({"path": Path(p).name} if (p := settings.get("path")) else {})

    if len(params) != len(params.keys()):
        raise ValueError("Each of a rule's params needs a name.")
    return json.loads(json.dumps(dict(params.items()), default=str), object_hook=placeless)


def by_name(files: Iterable[Any], of: Any = fingerprint) -> list[list[Any]]:
    return [[path.name, of(path)] for path in map(Path, files)]


def inputs_of(job: Any) -> list[list[Any]]:
    """The compiled kernels are left out. A job that loads them counts their sources as its code."""
    return by_name(file for file in job.input if Path(file).name != COMPILED_KERNELS.name)


def loaded_code(script: Path) -> dict[str, Path]:
    """Return the files of this project that the running job has loaded, by their place in it."""
    modules = [m for name, m in sys.modules.copy().items() if name.partition(".")[0] in PACKAGES]
    sources = [script, *(Path(file) for m in modules if (file := getattr(m, "__file__", None)))]
    found = [
        file
        for source in sources
        if source.suffix == ".py"
        for file in (source, source.with_suffix(".pyi"), source.with_suffix(".mplstyle"))
        if file.exists()
    ]
    if NATIVE in sys.modules:
        found += [*map(Path, kernel_sources()), ROOT / "setup.py"]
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


def software() -> dict[str, str | None]:
    """Return the versions that the running job used, or the file that its conda followed."""
    if os.environ.get("BLOCKTAU_CONDA"):
        return {ENVIRONMENT.name: fingerprint(ENVIRONMENT)}
    return versions(sys.modules.copy())


@cache
def present_code(name: str) -> str | None:
    if name.startswith(OWN):
        return fingerprint(name.removeprefix(OWN))
    return fingerprint(homes().get(name.partition("/")[0], ROOT) / name)


def changed_keys(then: Any, now: Any, path: str = "") -> Iterator[str]:
    if isinstance(then, Mapping) and isinstance(now, Mapping):
        for key in {**then, **now}:
            yield from changed_keys(then.get(key), now.get(key), key)
        if then == now and path == "grid" and [*then] != [*now]:  # it orders the cells
            yield path
    elif then != now:
        yield path


def differences(job: Any, with_conda: bool) -> Iterator[str]:
    """Yield the reasons, in words, why a job's results are not those that it would make now."""
    if not all(map(os.path.exists, job.output)):
        yield MISSING
    try:
        receipt = json.loads(receipt_beside(job.log[0]).read_bytes())
    except (OSError, ValueError):
        receipt = {}
    if receipt.get("format") != FORMAT:
        yield "there is no record of how their results were made"
        return
    for key in changed_keys(receipt["settings"], settings_of(job.params)):
        yield "a file of yours changed" if key == "sha256" else f"the setting {key} changed"
    for name, then in receipt["code"].items():
        if not name.startswith(BOOKKEEPING) and present_code(name) != then:
            yield f"{name.removeprefix('blocktau/').removeprefix(OWN)} changed"
    script = Path(job.rule.script).name
    if "{" not in script and not any(name.endswith(f"/{script}") for name in receipt["code"]):
        yield f"their script is now {script}"
    now = {ENVIRONMENT.name: fingerprint(ENVIRONMENT)} if with_conda else versions(())
    for package in {**now, **receipt["versions"]}:
        if receipt["versions"].get(package) != (now.get(package) or installed(package)):
            yield f"the version of {package} changed"
    for kind, files in (("inputs", inputs_of(job)), ("outputs", by_name(job.output))):
        if [name for name, _ in files] != [name for name, _ in receipt[kind]]:
            yield f"their list of {kind} changed"
        # A missing input is either made again, which reruns this job too, or a pinned download.
        for (name, found), (_, then) in zip(files, receipt[kind], strict=False):
            if found not in (None, then):
                yield f"{name} changed"
