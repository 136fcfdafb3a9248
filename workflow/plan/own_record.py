"""What a job's receipt holds on a user's functions: their files, inputs, packages and witness."""

import json
import os
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from glob import glob
from pathlib import Path
from typing import Any

from plan.fingerprints import fingerprint
from plan.own_code import files_of, named_in, own_files
from plan.packages import installed

# The estimators of the risk study are tried on a small sample, since the prices may not exist yet.
STAND_IN_FOR_PRICES = {
    "name": "risk",
    "seed": 0,
    "model": "gaussian",
    "settings": {"n": 250, "block_size": 5, "tau11": 0.5, "tau22": 0.3, "tau12": 0.2},
    "target": [[0] * 10] * 10,  # so they are called as estimators of a matrix
}


def fingerprints_in(path: str) -> dict[str, str | None]:
    """Fingerprint a file, or each file of a folder that is not hidden."""
    if not Path(path).is_dir():
        return {"": fingerprint(path)}
    names = sorted(glob("**", root_dir=path, recursive=True))  # noqa: PTH207 (it follows links)
    files = {name: Path(path, name) for name in names if "__pycache__" not in name}
    return {name: fingerprint(file) for name, file in files.items() if file.is_file()}


@cache
def first_witness(design: str) -> Any:
    """Many jobs share a design, which is given as JSON, so it is tried only once in a process."""
    from plan.witness import witness_of

    return witness_of(json.loads(design))


@dataclass(frozen=True)
class OwnCode:
    """The designs of a job that name a user's function, and what `inputs` lists for them."""

    designs: list[Mapping[str, Any]]
    inputs: list[str]

    @classmethod
    def of(cls, job: Any) -> "OwnCode | None":
        return cls.named_by(dict(job.params.items()))

    @classmethod
    def named_by(cls, params: Mapping[str, Any]) -> "OwnCode | None":
        matrices = [name for name in params.get("estimators", []) if ":" in name]
        designs = [params.get("design", {}), *params.get("designs", [])]
        designs.append(STAND_IN_FOR_PRICES | {"estimators": matrices})
        own = [design for design in designs if own_files(design)]
        return cls(own, list(params.get("inputs", []))) if own else None

    @property
    def files(self) -> list[Path]:
        names = [name for design in self.designs for name in named_in(design)]
        return [Path(file).resolve() for file in files_of(names)]

    @property
    def folders(self) -> list[Path]:
        """A record names each file from one of these, so that the user's folder can be moved."""
        return [Path(), *(file.parent for file in self.files)]

    def place_of(self, file: str) -> tuple[int, str]:
        """Return the number of a folder, and the path from there, for a file that was opened."""
        if not Path(file).is_absolute():
            return 0, os.path.normpath(file)
        ways = [(k, os.path.relpath(file, folder)) for k, folder in enumerate(self.folders) if k]
        return min(ways, key=lambda way: way[1].count("/"))

    def paths_of(self, entries: list[list[Any]]) -> list[Path]:
        folders = self.folders
        return [folders[k] / name for k, name, _ in entries if k < len(folders)]

    def fingerprints_of(self, files: Iterable[str]) -> list[list[Any]]:
        places = {self.place_of(file): file for file in files}
        return [[*place, fingerprint(file)] for place, file in sorted(places.items())]

    def fingerprints_of_inputs(self) -> list[dict[str, str | None]]:
        return [fingerprints_in(path) for path in self.inputs]

    def witnesses(self) -> list[Any]:
        return [first_witness(json.dumps(design)) for design in self.designs]

    def changes(self, record: Mapping[str, Any], with_trial: bool = True) -> Iterator[str]:
        """Say how the present code differs from that of a record. A trial comes last."""
        entries = record["files"] + record["mentioned"]
        for path, (_, name, then) in zip(self.paths_of(entries), entries, strict=False):
            if fingerprint(path) != then:
                yield f"{name} changed"
        for name, then in zip(self.inputs, record["inputs"], strict=False):
            if fingerprints_in(name) != then:
                yield f"{Path(name).name} changed"
        for package, then in record["packages"].items():
            if installed(package) != then:
                yield f"the version of {package} changed"
        if with_trial:
            from plan.witness import is_repeated

            trials = zip(self.designs, record["witnesses"], self.witnesses(), strict=False)
            for design, then, now in trials:
                if not is_repeated(then, now):
                    outcome = "fail in a trial" if now is None else "now give other numbers"
                    yield f"your functions in {design['name']} {outcome}"
