"""An experiment's design and its size."""

from math import log2
from typing import Any

from blocktau._grid import combinations
from plan.own_code import shipped_only

Experiment = dict[str, Any]


def design(config: dict[str, Any], name: str, section: str = "experiments") -> Experiment:
    """Return the settings that determine a replication's results.

    The number of replications and the shard size are not among them.
    """
    experiment = config[section][name]
    estimators = experiment.get("estimators", config["estimators"])
    return {
        "name": name,
        "seed": config["seed"],
        "model": experiment["model"],
        "settings": dict(sorted(experiment.get("settings", {}).items())),
        "cases": experiment.get("cases", [{}]),
        "grid": experiment.get("grid", {}),
        "at": experiment.get("at"),
        "estimators": estimators if section == "experiments" else shipped_only(estimators),
        "target": experiment.get("target"),
    }


def replications(config: dict[str, Any], name: str, section: str = "experiments") -> int:
    factor = config["replication_factor"] if section == "experiments" else 1
    return factor * capped(config, config[section][name]["replications"])


def evidence_settings(config: dict[str, Any], name: str, *shared: str) -> dict[str, Any]:
    """Return the settings of one check of the library's methods, with these top-level ones."""
    settings = config["evidence"][name] | {key: config[key] for key in shared}
    if "estimators" in settings:
        settings["estimators"] = shipped_only(settings["estimators"])
    return settings | {"replications": capped(config, settings["replications"])}


def capped(config: dict[str, Any], count: int) -> int:
    return min(count, config["replication_cap"] or count)


def cells(design: Experiment) -> list[dict[str, Any]]:
    return combinations(design["settings"], design["cases"], design["grid"])


def values(design: Experiment) -> int:
    """Return the number of estimates in one replication, at most."""
    return len(cells(design)) * len(design["estimators"]) * len(design["at"] or [0])


def effort(design: Experiment) -> float:
    """Return the work of one replication, in rough units: to draw and sort, or to weigh pairs."""
    total = 0.0
    for cell in cells(design):
        n, columns = cell["n"], sum(cell.get(key) or cell["block_size"] for key in ("b1", "b2"))
        by_pairs = n * len(design["at"]) / 16 if design["at"] else n / 64
        total += 100 + n * columns * (log2(n) + by_pairs) / 10
    return total
