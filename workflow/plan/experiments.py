"""An experiment's design and its size."""

from math import log2
from typing import Any

from blocktau._grid import combinations
from plan.own_code import own_files, shipped_only
from plan.scripted import scripted_experiments

Experiment = dict[str, Any]
# What is assumed of a function that has not run yet: the values that it returns, such as an
# estimate and its error; and of a scripted experiment, those of all its cells and estimators.
NAMED_VALUES, SCRIPTED_VALUES = 4, 250


def entry(config: dict[str, Any], name: str, section: str = "experiments") -> Experiment:
    """Return what the config says of an experiment."""
    if name in config[section]:
        return config[section][name]
    return scripted_experiments(config)[name]._asdict()


def design(config: dict[str, Any], name: str, section: str = "experiments") -> Experiment:
    """Return the settings that determine a replication's results.

    The number of replications and the shard size are not among them.
    """
    experiment = entry(config, name, section)
    if "script" in experiment:
        built_by = {key: experiment[key] for key in ("script", "settings")}
        return {"name": name, "seed": config["seed"], **built_by}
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
        "level": experiment.get("level"),
    }


def replications(config: dict[str, Any], name: str, section: str = "experiments") -> int:
    factor = config["replication_factor"] if section == "experiments" else 1
    return factor * capped(config, entry(config, name, section)["replications"])


def capped(config: dict[str, Any], count: int) -> int:
    return min(count, config["replication_cap"] or count)


def cells(design: Experiment) -> list[dict[str, Any]]:
    return combinations(design["settings"], design["cases"], design["grid"])


def columns(cell: dict[str, Any]) -> int:
    if cell.keys() & {"block_size", "b1", "b2"}:
        return sum(cell.get(key) or cell.get("block_size", 0) for key in ("b1", "b2"))
    sizes = cell.get("sizes")  # it is checked only later
    return sum(size for size in sizes if isinstance(size, int)) if isinstance(sizes, list) else 0


def may_compare_matrices(design: Experiment) -> bool:
    target = design["target"]
    if isinstance(target, str):
        return ":" in target or any(isinstance(cell.get(target), list) for cell in cells(design))
    return isinstance(target, list)


def takes_single_samples(design: Experiment) -> bool:
    """Return whether its estimators are called for each sample, and not once for a hundred."""
    return bool(own_files(design) or design["level"] or may_compare_matrices(design))


def values(design: Experiment) -> int:
    """Return roughly the most numbers that one replication stores."""
    if "script" in design:
        return SCRIPTED_VALUES
    points = len(design["at"] or [0])
    if may_compare_matrices(design) and not design["at"]:
        points = max(1, *map(columns, cells(design))) ** 2
    names = NAMED_VALUES if takes_single_samples(design) else 1
    return len(cells(design)) * len(design["estimators"]) * points * names


def effort(design: Experiment) -> float:
    """Return the work of one replication, in rough units: to draw and sort, or to weigh pairs."""
    if "script" in design:
        return 1
    total = 0.0
    for cell in cells(design):
        n = cell.get("n", 2)
        by_pairs = n * len(design["at"]) / 16 if design["at"] else n / 64
        total += 100 + n * columns(cell) * (log2(n) + by_pairs) / 10
    return total
