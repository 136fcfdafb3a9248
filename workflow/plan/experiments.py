"""An experiment's design, its size, and its shards."""

from math import log2
from typing import Any

from blocktau._grid import combinations
from plan.costs import Costs
from plan.own_code import own_files, shipped_only

Experiment = dict[str, Any]
# A user's function takes one sample at a time, which is slower.
SHARD_SIZE, OWN_SHARD_SIZE = 20_000, 500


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


def spans(count: int, size: int) -> list[str]:
    return [f"{start}-{min(start + size, count)}" for start in range(0, count, size)]


def shards(config: dict[str, Any], name: str, costs: Costs) -> list[str]:
    """List the shards, as ranges of replications such as 1000-2000.

    Adding replications leaves the complete shards unchanged.
    """
    count, experiment = replications(config, name), config["experiments"][name]
    if own_files(design(config, name)):
        return spans(count, experiment.get("shard_size", OWN_SHARD_SIZE))
    size = experiment.get("shard_size", SHARD_SIZE)
    if (factor := config["replication_factor"]) > 1:
        size = min(size, count // factor)
        size *= costs.growth("shard", {"experiment": name}, size * effort(design(config, name)))
    return spans(count, size)
