"""One record for each market that the config lists."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from blocktau.checksums import checksum
from plan.config import SCHEMA, Config, SetupError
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


@dataclass(frozen=True)
class Market:
    """A market's settings and files.

    `place` is its subfolder of `outdir`, and is empty for the main market.
    """

    name: str
    place: str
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
    """The markets, keyed by `place`, the value of the `market` wildcard. The main one is first."""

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
        markets = [market_of(name, "", main | given | {"windows": windows})]
        markets += [market_of(name, f"/markets/{name}", own) for name, own in listed.items()]
        return cls({market.place: market for market in markets})

    @property
    def main(self) -> Market:
        return self[""]

    def pattern(self, source: str | None = None) -> str:
        """Return the wildcard's regex, for all markets or those of one kind of source."""
        places = [re.escape(p) for p, market in self.items() if source in (None, market.source)]
        return f"(?:{'|'.join(places)})" if places else "(?!)"  # Snakemake drops an empty one


def market_of(name: str, place: str, settings: Config) -> Market:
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
    files = {key: user_file(settings, key, within if place else "") for key in USER_FILES}
    checksums = {key: path and checksum(path) for key, path in files.items()}
    return Market(name, place, source, settings, files, checksums)
