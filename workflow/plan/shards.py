"""Cuts each experiment into shards, and sizes the jobs that write and read them."""

from typing import Any

from plan.costs import LARGEST_BYTES, Costs
from plan.experiments import (
    cells,
    design,
    effort,
    entry,
    replications,
    takes_single_samples,
    values,
)
from plan.scripted import scripted_experiments

# A function that takes one sample at a time is slower, and so gets smaller shards.
SHARD_SIZE, SLOW_SHARD_SIZE = 20_000, 500


def span_of(wildcards: Any) -> int:
    return int(wildcards.stop) - int(wildcards.start)


def spans(count: int, size: int) -> list[str]:
    return [f"{start}-{min(start + size, count)}" for start in range(0, count, size)]


def shards(config: dict[str, Any], name: str, costs: Costs) -> list[str]:
    """List the shards, as ranges of replications such as 1000-2000.

    Adding replications leaves the complete shards unchanged.
    """
    count, own = replications(config, name), design(config, name)
    chosen = entry(config, name).get("shard_size")
    if "script" not in own and takes_single_samples(own):
        that_fit = max(1, int(LARGEST_BYTES / (8 * values(own))))
        return spans(count, chosen or min(SLOW_SHARD_SIZE, that_fit))
    size = chosen or SHARD_SIZE
    if (factor := config["replication_factor"]) > 1:
        size = min(size, count // factor)
        size *= costs.growth("shard", {"experiment": name}, size * effort(own))
    return spans(count, size)


class Shards:
    """The files and the resources of the rules that handle shards."""

    def __init__(self, config: dict[str, Any], costs: Costs, out: str) -> None:
        self.config, self.costs, self.out = config, costs, out
        names = [*config["experiments"], *scripted_experiments(config)]
        self.designs = designs = {name: design(config, name) for name in names}
        # The work, and the megabytes of estimates, of one replication.
        self.work = {name: effort(own) for name, own in designs.items()}
        self.megabytes = {name: 8e-6 * values(own) for name, own in designs.items()}

    def files(self, experiment: str) -> list[str]:
        parts = shards(self.config, experiment, self.costs)
        return [f"{self.out}/shards/{experiment}/{part}.npy" for part in parts]

    def market_of(self, experiment: str) -> list[str]:
        """List the market from whose returns a case of the calibration draws, if there is one."""
        own = self.designs[experiment]
        case = own["settings"]["case"] if experiment.startswith("calibration-") else {}
        return [case["market"]] if "market" in case else []

    def megabytes_in(self, experiment: str) -> float:
        return self.megabytes[experiment] * replications(self.config, experiment)

    def work_of_reading(self, experiment: str) -> float:
        """In kilobytes. Making the tables costs about as much as reading 20 MB more."""
        return 1e3 * (self.megabytes_in(experiment) + 20)

    def resources_to_simulate(self) -> dict[str, Any]:
        def work(wildcards: Any) -> float:
            return span_of(wildcards) * self.work[wildcards.experiment]

        def megabytes(wildcards: Any) -> float:
            base = 1000 if "script" in self.designs[wildcards.experiment] else 500
            return base + 3 * span_of(wildcards) * self.megabytes[wildcards.experiment]

        return self.costs.resources("shard", work, megabytes)

    def resources_to_read(self, rule: str, copies: float, experiment: str = "") -> dict[str, Any]:
        """Return the resources of a rule that holds `copies` of an experiment's estimates."""

        def work(wildcards: Any) -> float:
            return self.work_of_reading(experiment or wildcards.experiment)

        def megabytes(wildcards: Any) -> float:
            return 1000 + copies * self.megabytes_in(experiment or wildcards.experiment)

        return self.costs.resources(rule, work, megabytes)

    def cores_to_summarise(self, wildcards: Any) -> int:
        """A summary can use one core for each cell."""
        work = self.work_of_reading(wildcards.experiment)
        count = len(cells(self.designs[wildcards.experiment]))
        return min(count, self.costs.cores("summarise", wildcards, work))
