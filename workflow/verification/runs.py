"""Opens the results of a run of the study: a folder, an archive or the reference results."""

import io
import json
import re
import zipfile
from collections.abc import Callable, Mapping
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
RISK_REPORT = re.compile(
    r"tables/(audit|backtest|next_day|horizon|(group_)?contributions|stress|worst|alerts|beside).*"
)
SUPPLEMENT = re.compile(
    r"(markets/[^/]+/)?tables/(coverage|structure_test|find_groups|bent_blocks|draw_contrasts"
    r"|later_taus|correlations|minimum_variance|var_rivals|audit_.*|backtest.*|next_day_var.*"
    r"|horizon_var|(group_)?contributions|stress|worst_periods|replays|after_trades|change"
    r"|alerts)\.csv"
)
RECORDS = ("provenance.json", "facts/claims.json")
SUPPLEMENTS_RECORD = "supplement_provenance.json"
# These hold prices or daily series, which may not be passed on.
PRIVATE = ("audit_jumps.csv", "backtest_days.csv", "report.pdf")
# These settings say where and how a run is made, and change no number.
INCIDENTAL = ("outdir", "local_seconds", "calibration")


def is_shareable(name: str) -> bool:
    return Path(name).name not in PRIVATE


@dataclass(frozen=True)
class Run:
    """The files of a run that are compared, each with a function that reads it."""

    place: Path
    files: dict[str, Callable[[], bytes]]

    @classmethod
    def at(cls, place: Path) -> "Run":
        if not place.exists():
            raise ValueError(f"There is no folder or archive {place}.")
        # The reference results are zipped, and an unpacked archive has a folder of results.
        inside = (place / name for name in ("tables.zip", "results"))
        is_run = (place / RECORDS[0]).exists()
        found = place if is_run else next(filter(Path.exists, inside), place)
        files: dict[str, Callable[[], bytes]]
        if zipfile.is_zipfile(found):
            archive = zipfile.ZipFile(io.BytesIO(found.read_bytes()))
            files = {
                n.removeprefix("results/"): partial(archive.read, n) for n in archive.namelist()
            }
        else:
            paths = (
                path
                for depth in ("*", "*/*", "*/*/*", "markets/*/tables/*")
                for path in found.glob(depth)
            )
            files = {path.relative_to(found).as_posix(): path.read_bytes for path in paths}
        if lacking := [name for name in RECORDS if name not in files]:
            raise ValueError(
                f"{place} is no finished run of the study, since it has no {lacking[0]}. Give the "
                "folder that holds manuscript.pdf, such as results or results/quick."
            )
        records = (*RECORDS, SUPPLEMENTS_RECORD)
        kept = sorted(name for name in files if name in records or TABLE.fullmatch(name))
        return cls(place, {name: files[name] for name in kept})

    @property
    def tables(self) -> list[str]:
        return [name for name in self.files if TABLE.fullmatch(name)]

    @cached_property
    def has_supplement(self) -> bool:
        """Whether a document of this run's settings was made from the supplement's tables."""
        if SUPPLEMENTS_RECORD in self.files:
            return self.config_of(SUPPLEMENTS_RECORD) == self.config
        return any(map(SUPPLEMENT.fullmatch, self.record(RECORDS[0], "results")))

    def table(self, name: str) -> pd.DataFrame:
        try:
            return read_table(io.BytesIO(self.files[name]()))  # type: ignore[arg-type]
        except ValueError:  # an empty or broken file differs from any table
            return pd.DataFrame()

    def record(self, name: str, key: str) -> Any:
        try:
            return json.loads(self.files[name]())[key]
        except (ValueError, LookupError, TypeError):
            raise ValueError(f"In {self.place}, {name} is damaged.") from None

    def config_of(self, record: str) -> dict[str, Any]:
        config = self.record(record, "config")
        return {key: value for key, value in config.items() if key not in INCIDENTAL}

    @cached_property
    def config(self) -> dict[str, Any]:
        return self.config_of(RECORDS[0])

    def claims_on(self, *areas: str) -> set[str]:
        """Return the statements of the claims in those areas, such as "timings"."""
        claims = self.record(RECORDS[1], "claims")
        return {claim["claim"] for claim in claims if claim["id"].partition(".")[0] in areas}

    def rests_on_prices(self, name: str) -> bool:
        of_a_market = any(
            other.startswith("markets/") and other.endswith(name) for other in self.files
        )
        return of_a_market or RISK_REPORT.fullmatch(name) is not None

    @property
    def logarithms(self) -> str | None:
        """A checksum of how its processor rounds logarithms."""
        return json.loads(self.files[RECORDS[0]]()).get("logarithms")


def reference_for(run: Run) -> Run:
    return Run.at(REFERENCE / ("quick" if run.config.get("replication_cap") else "full"))


def write_zip(path: Path, files: Mapping[str, bytes]) -> None:
    """Write a zip file without dates, so that equal files give equal bytes."""
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in sorted(files.items()):
            entry = zipfile.ZipInfo(name)
            entry.external_attr = (0o755 if content.startswith(b"#!") else 0o644) << 16
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED, 9)
