"""Opens the results of a run of the study: a folder, an archive or the reference results."""

import io
import json
import os
import re
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property, partial
from pathlib import Path
from typing import Any

import pandas as pd

from blocktau.storage import read_table

REFERENCE = Path(__file__).resolve().parents[2] / "reference"
TABLE = re.compile(
    r"claims\.csv|(summaries|summaries/contrasts|checks|timings|(markets/[^/]+/)?tables)/[^/]+\.csv"
)
# Each document has a record of the settings and the results from which it was made.
RECORDS = {
    "manuscript.pdf": "provenance.json",
    "paper.pdf": "paper_provenance.json",
    "supplement.pdf": "supplement_provenance.json",
    "errata.pdf": "errata_provenance.json",
    "my_experiments.pdf": "my_experiments_provenance.json",
}
CLAIMS = "facts/claims.json"
MANIFEST = "SHA256SUMS"
# These settings say where and how a run is made, and change no number.
INCIDENTAL = ("outdir", "local_seconds", "calibration", "descriptions", "author_statement")

Files = dict[str, Callable[[], bytes]]


def names_in(folder: Path) -> Iterator[str]:
    """List a folder of results, without its logs, its hidden files and any run inside it."""
    for above, folders, files in os.walk(folder):
        inside = Path(above).relative_to(folder)
        folders[:] = [
            name
            for name in folders
            if not (name.startswith((".", "__pycache__")) or inside / name == Path("logs"))
            and not Path(above, name, "recipes").is_dir()
        ]
        yield from ((inside / name).as_posix() for name in files if not name.startswith("."))


def files_of_folder(place: Path) -> Files:
    is_run = any((place / record).exists() for record in RECORDS.values())
    results = place if is_run else place / "results"
    files = {name: (results / name).read_bytes for name in names_in(results)}
    archive = results.resolve().parent
    if results.resolve().name == "results" and (archive / "source").is_dir():
        listed = (archive / MANIFEST).read_bytes() if (archive / MANIFEST).exists() else b""
        names = {*names_in(archive), *checksums_in(listed)}  # the list may name a hidden file
        beside = [n for n in names if not n.startswith("results/") and (archive / n).is_file()]
        files |= {from_results(name): (archive / name).read_bytes for name in beside}
    return files


def files_of_zip(place: Path) -> Files:
    if not zipfile.is_zipfile(place):
        raise ValueError(f"{place} is not a complete zip file.")
    archive = zipfile.ZipFile(io.BytesIO(place.read_bytes()))
    names = [name for name in archive.namelist() if not name.endswith("/")]
    is_archive = any(name.startswith("results/") for name in names)
    return {from_results(n) if is_archive else n: partial(archive.read, n) for n in names}


def from_results(name: str) -> str:
    """Name a file of an archive by its path from the folder of results."""
    return name.removeprefix("results/") if name.startswith("results/") else f"../{name}"


def checksums_in(manifest: bytes) -> dict[str, str]:
    lines = (line.partition("  ") for line in manifest.decode(errors="replace").splitlines())
    return {name: sha256 for sha256, _, name in lines}


@dataclass(frozen=True)
class Run:
    """The files of a run, by their paths from its folder, each with a function that reads it."""

    place: Path
    files: Files

    @classmethod
    def at(cls, place: Path) -> "Run":
        if not place.exists():
            raise ValueError(f"There is no folder or archive {place}.")
        zipped = place / "tables.zip" if (place / "tables.zip").exists() else place
        files = files_of_zip(zipped) if zipped.is_file() else files_of_folder(place)
        if not (run := cls(place, dict(sorted(files.items())))).documents:
            raise ValueError(
                f"{place} is no finished run of the study. Give the folder that holds "
                "manuscript.pdf, paper.pdf or my_experiments.pdf, such as results or results/quick."
            )
        return run

    @property
    def tables(self) -> list[str]:
        return [name for name in self.files if TABLE.fullmatch(name)]

    @cached_property
    def documents(self) -> dict[str, dict[str, Any]]:
        """The record of each document that the run has made."""
        records = {pdf: name for pdf, name in RECORDS.items() if name in self.files}
        return {pdf: self.record(name, "config", "results") for pdf, name in records.items()}

    def table(self, name: str) -> pd.DataFrame:
        try:
            return read_table(io.BytesIO(self.files[name]()))  # type: ignore[arg-type]
        except ValueError:  # an empty or broken file differs from any table
            return pd.DataFrame()

    def record(self, name: str, *keys: str) -> dict[str, Any]:
        """Read a JSON file that must have these keys."""
        try:
            record = json.loads(self.files[name]())
        except (ValueError, KeyError):
            record = None
        if not (isinstance(record, dict) and all(key in record for key in keys)):
            raise ValueError(f"In {self.place}, {name} is damaged or missing.")
        return record

    def config_of(self, document: str) -> dict[str, Any]:
        config = self.documents[document]["config"]
        return {key: value for key, value in config.items() if key not in INCIDENTAL}

    def claims_on(self, *areas: str) -> set[str]:
        """Return the statements of the claims in those areas, such as "timings"."""
        claims = self.record(CLAIMS, "claims")["claims"]
        return {claim["claim"] for claim in claims if claim["id"].partition(".")[0] in areas}


def reference_for(config: dict[str, Any]) -> Run:
    return Run.at(REFERENCE / ("quick" if config.get("replication_cap") else "full"))
