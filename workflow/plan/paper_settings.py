"""Finds where a config departs from the settings that the verdicts on the paper need."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import yaml

from plan.config import Config
from plan.experiments import cells, design
from plan.markets import Market
from plan.paths import ROOT
from plan.yaml_text import LOADER

NEEDED = yaml.load((ROOT / "workflow/data/paper_settings.yaml").read_bytes(), LOADER)
# Stating one of these changes nothing.
DEFAULTS = {"kernel": "epanechnikov"}


class Departure(NamedTuple):
    """At the config's `key`, the settings are not those `of` some part of the paper."""

    key: str
    of: str
    how: str

    def warning(self) -> str:
        return (
            f"The settings of {self.key} are not those of {self.of}: {self.how}. Any claim that "
            "rests on them is not tested."
        )


def departures(config: Config, main: Market) -> dict[str, Departure]:
    found = {}
    for key, needed in NEEDED.items():
        used = risk_settings(config, main) if key == "risk" else cell_settings(config, key)
        ways = dict.fromkeys(way for one in used for way in differences(one, needed))
        if ways:
            found[key] = Departure(key, needed["of"], "; ".join(ways))
    return found


def cell_settings(config: Config, key: str) -> list[Config]:
    section, name = key.split(".")
    own = design(config, name, section)
    return [{"model": own["model"], "at": own["at"]} | cell for cell in cells(own)]


def risk_settings(config: Config, main: Market) -> list[Config]:
    if main.source != "stocks":
        return []
    levels = {key: config["risk"][key] for key in ("alphas", "bandwidths")}
    book = main.part("stocks", "weights", "groups", "as_of")
    value = {"portfolio_value": main.settings.get("portfolio_value") or 100}
    return [main.settings["windows"] | levels | book | value]


def differences(used: Config, needed: Config) -> Iterator[str]:
    for name, wanted in needed["fixed"].items():
        allowed = wanted if isinstance(wanted, list) else [wanted]
        if without_spaces(value := used.get(name)) not in allowed:
            given = "not set" if value is None else value
            yield f"{name} is {given} in place of {' or '.join(map(str, allowed))}"
    for name, value in used.items():
        is_known = name in needed["fixed"] or name in needed["free"]
        if not is_known and value not in (None, DEFAULTS.get(name)):
            yield f"{name} is set to {value}"


def without_spaces(value: Any) -> Any:
    return value.replace(" ", "") if isinstance(value, str) else value
