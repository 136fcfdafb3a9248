"""Cuts an experiment into shards."""

from typing import Any

Experiment = dict[str, Any]
SHARD_SIZE = 20_000


def missing_settings(experiment: Experiment, needs: tuple[str, ...]) -> list[str]:
    missing = []
    for case in experiment.get("cases", [{}]):
        given = {*experiment, *experiment.get("settings", {}), *experiment.get("grid", {}), *case}
        sizes = () if "block_size" in given else ("b1", "b2")
        missing += [key for key in ("n", *sizes, *needs) if key not in given]
    return list(dict.fromkeys(missing))


def design(config: dict[str, Any], name: str, section: str = "experiments") -> Experiment:
    """Return the settings that determine a replication's results.

    The number of replications and the shard size are not among them.
    """
    experiment = config[section][name]
    return {
        "name": name,
        "seed": config["seed"],
        "model": experiment["model"],
        "settings": dict(sorted(experiment.get("settings", {}).items())),
        "cases": experiment.get("cases", [{}]),
        "grid": experiment.get("grid", {}),
        "at": experiment.get("at"),
        "estimators": experiment.get("estimators", config["estimators"]),
    }


def replications(config: dict[str, Any], name: str, section: str = "experiments") -> int:
    return capped(config, config[section][name]["replications"])


def capped(config: dict[str, Any], count: int) -> int:
    return min(count, config["replication_cap"] or count)


def shards(config: dict[str, Any], name: str) -> list[str]:
    """List the shards, as ranges of replications such as 1000-2000.

    Adding replications leaves the complete shards unchanged.
    """
    count = replications(config, name)
    size = config["experiments"][name].get("shard_size", SHARD_SIZE)
    return [f"{start}-{min(start + size, count)}" for start in range(0, count, size)]
