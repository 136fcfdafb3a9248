"""One record for each market that the config lists."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from blocktau.checksums import checksum
from plan.config import SCHEMA, Config
from plan.setup_error import SetupError
from plan.user_files import USER_FILES, user_file

# Each kind of data source, with the keys that it needs. A market uses the first that it names.
SOURCES = {
    "prices": (),
    "stocks": ("snapshots", "first_day", "last_day"),
    "package": ("member", "sha256", "layout"),
}
OWN = "own"
READING_KEYS = tuple(SCHEMA["$defs"]["reading"]["properties"])
# These top-level config keys apply to the main market.
MAIN_KEYS = (
    *(*USER_FILES, *READING_KEYS, "read_weights", "read_groups"),
    *("portfolio_value", "weights_as", "as_of"),
)
# An input or a param that depends on a job's wildcards.
OfJob = Callable[[Any], Any]


@dataclass(frozen=True)
class Market:
    """A market's settings and files."""

    name: str
    source: str
    settings: dict[str, Any]
    files: dict[str, str | None]
    checksums: dict[str, str | None]

    def part(self, *keys: str) -> dict[str, Any]:
        return {key: self.settings.get(key) for key in keys}

    @property
    def panel(self) -> str:
        """The name of a packaged file under resources/."""
        return self.settings.get("saved_as", self.name + Path(self.settings["member"]).suffix)

    @property
    def packaged_files(self) -> dict[str, dict[str, Any]]:
        """The pin of each file that comes out of the package, by its name under resources/."""
        pin = self.part("package", "member", "sha256", "sdist_sha256")
        groups = self.settings.get("packaged_groups")
        return {self.panel: pin} | ({f"{self.name}_groups.csv": pin | groups} if groups else {})


class Markets(dict[str, Market]):
    """The markets by name, which is the value of the wildcard `market`. The main one is first."""

    @classmethod
    def of(cls, config: Config) -> "Markets":
        listed = {name: settings for name, settings in config["markets"].items() if settings}
        name, given = config["dataset"], {k: config[k] for k in MAIN_KEYS if config[k] is not None}
        if config["prices"] is not None:
            name = OWN
            listed = {n: settings for n, settings in listed.items() if settings.get("prices")}
        elif name == "euronext" and name not in listed:
            raise SetupError(
                "For the paper's stocks, run with --configfile workflow/euronext.yaml."
            )
        elif name not in listed:
            raise SetupError(f"Config key 'dataset' must name a market: {', '.join(listed)}.")
        main = listed.pop(name, {})
        windows = main.get("windows", {}) | {k: v for k, v in config["windows"].items() if v}
        markets = {name: market_of(name, main | given | {"windows": windows}, is_main=True)}
        return cls(markets | {other: market_of(other, own) for other, own in listed.items()})

    @property
    def main(self) -> Market:
        return next(iter(self.values()))

    @property
    def downloads(self) -> dict[str, dict[str, Any]]:
        """What the job needs to know that fetches a file, by its name under resources/."""
        return {
            file: {"pin": pin, "market": market.name, "is_main": market is self.main}
            for market in self.values()
            if market.source == "package"
            for file, pin in market.packaged_files.items()
        }

    def pattern(self, source: str | None = None) -> str:
        """Return the wildcard's regex, for all markets or those of one kind of source."""
        return any_of(name for name, market in self.items() if source in (None, market.source))

    def settings(self, *keys: str) -> OfJob:
        """Return a param that holds these settings of the job's market."""
        return lambda wildcards: self[wildcards.market].part(*keys)

    def users_file(self, key: str) -> OfJob:
        """Return a param that names one of the market's files, with its checksum."""

        def described(wildcards: Any) -> dict[str, str | None]:
            market = self[wildcards.market]
            return {"path": market.files[key], "sha256": market.checksums[key]}

        return described

    def if_given(self, key: str, path: str) -> OfJob:
        """Return an input that a job has only if its market names a file under this key."""

        def needed(wildcards: Any) -> str | list[str]:
            return path.format(**wildcards) if self[wildcards.market].files[key] else []

        return needed


def any_of(names: Iterable[str]) -> str:
    """Return a regex for these names. With none it matches nothing, which "" would not do."""
    return "|".join(map(re.escape, names)) or "(?!)"


def market_of(name: str, settings: Config, is_main: bool = False) -> Market:
    within = f"markets.{name}."
    if not (source := next((key for key in SOURCES if settings.get(key)), None)):
        raise SetupError(f"Config key 'markets.{name}' needs one of {', '.join(SOURCES)}.")
    dates = ("calendar", "first_day", "last_day") if settings.get("layout") == "huge" else ()
    if missing := [key for key in (*SOURCES[source], *dates) if key not in settings]:
        raise SetupError(f"Config key 'markets.{name}' needs a value for {', '.join(missing)}.")
    if isinstance(settings.get("groups"), int):
        settings = settings | {"groups": None, "n_groups": settings["groups"]}
    if isinstance(settings.get("groups"), dict):
        if source != "package":
            raise SetupError(f"Config key '{within}groups' names a member, which needs a package.")
        settings = settings | {"groups": None, "packaged_groups": settings["groups"]}
    files = {key: user_file(settings, key, "" if is_main else within) for key in USER_FILES}
    if settings.get("weights_as") and not files["weights"]:
        raise SetupError("Config key 'weights_as' needs a file of weights.")
    checksums = {key: path and checksum(path) for key, path in files.items()}
    return Market(name, source, settings, files, checksums)
