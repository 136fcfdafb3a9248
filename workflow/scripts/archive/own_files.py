"""Lays out a user's code and data for an archive, as they lie on the user's disk."""

import os
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from plan.experiments import design
from plan.own_record import OwnCode, fingerprints_in
from plan.places import files_named_in, renamed
from scripts.archive.lineage import Receipt

WORK = Path("work")


def own_code_by_job(config: dict[str, Any]) -> dict[str, OwnCode]:
    """Return the user's code that each kind of job runs, by the job's key in a receipt."""
    params = {"tau_matrices": config["risk"]}
    for section, rule in ("experiments", "shard"), ("timings", "time_estimators"):
        for name, entry in config[section].items():
            planned, inputs = design(config, name, section), entry.get("inputs", [])
            params[f"{rule} {name}"] = {"design": planned, "inputs": inputs}
    return {job: own for job, given in params.items() if (own := OwnCode.named_by(given))}


def absolute(path: Path | str) -> Path:
    """Unlike `resolve`, this leaves a link under the name by which the code opens it."""
    return Path(os.path.normpath(Path.cwd() / path))


def is_hidden(path: Path, folders: list[Path]) -> bool:
    """Settings and keys are hidden files, which a library may read unasked."""
    ways = (Path(os.path.relpath(path, folder)).parts for folder in folders)
    return all(any(part.startswith(".") and part != ".." for part in way) for way in ways)


@dataclass
class OwnFiles:
    """The files that an archive's `settings` name, and those that the receipts show to be read."""

    config: dict[str, Any]
    settings: dict[str, Any]
    receipts: list[Receipt]

    @cached_property
    def jobs(self) -> dict[str, tuple[OwnCode, list[dict[str, Any]]]]:
        """The code and the records of each kind of job that the archived results rest on."""
        found = {}
        for job, own in own_code_by_job(self.config).items():
            of_job = (r for r in self.receipts if f"{r['job']} ".startswith(f"{job} "))
            if records := [receipt["own"] for receipt in of_job if receipt["own"]]:
                found[job] = own, records
        return found

    @cached_property
    def paths(self) -> list[Path]:
        found = set()
        for own, records in self.jobs.values():
            read = {absolute(path) for record in records for path in own.paths_of(record["files"])}
            found |= {path for path in read if not is_hidden(path, own.folders)}
        for given in files_named_in(self.settings):
            found |= {absolute(Path(given, name)) for name in fingerprints_in(given)}
        return sorted(found)

    @cached_property
    def needs_working_folder(self) -> bool:
        """Whether a function may name a file from the folder in which the jobs run."""
        for own, records in self.jobs.values():
            if any(folder == 0 for record in records for folder, _, _ in record["files"]):
                return True
            if any(absolute(given).is_relative_to(Path.cwd()) for given in own.inputs):
                return True
        return False

    @cached_property
    def root(self) -> Path:
        folders = [path.parent for path in self.paths]
        if self.needs_working_folder or not folders:
            folders.append(Path.cwd())
        return Path(os.path.commonpath(folders))

    def in_archive(self, path: Path | str) -> str:
        return (WORK / absolute(path).relative_to(self.root)).as_posix()

    @property
    def working_folder(self) -> str:
        return self.in_archive(".") if self.needs_working_folder else WORK.as_posix()

    @property
    def packages(self) -> dict[str, str]:
        records = (record for _, records in self.jobs.values() for record in records)
        return {name: v for record in records for name, v in record["packages"].items()}

    def contents(self) -> dict[str, bytes]:
        return {self.in_archive(path): path.read_bytes() for path in self.paths}

    def relocated(self, value: Any) -> Any:
        """Return settings that name the user's files by their places in the archive."""
        return renamed(value, self.in_archive)

    def refuse(self, private: list[str]) -> None:
        """Refuse to pack a file or folder of prices or positions that a function has read."""
        for path in self.paths:
            if any(path.resolve().is_relative_to(Path(other).resolve()) for other in private):
                raise ValueError(
                    f"A function of yours reads {path}, and an archive holds no prices or "
                    "positions. If you may pass that file on, let the function read a copy in "
                    "your own folder."
                )
