"""Cuts each experiment into shards, and sizes the jobs that write and read them."""

from typing import Any

from plan.costs import Costs
from plan.experiments import cells, design, effort, replications, values
from plan.own_code import own_files

# A user's function takes one sample at a time, which is slower.
SHARD_SIZE, OWN_SHARD_SIZE = 20_000, 500


def span_of(wildcards: Any) -> int:
    """Return the number of replications in a shard, or of batches in a job."""
    return int(wildcards.get("stop", 1)) - int(wildcards.get("start", 0))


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


class Shards:
    """The files and the resources of the rules that handle shards."""

    def __init__(self, config: dict[str, Any], costs: Costs, out: str) -> None:
        self.config, self.costs, self.out = config, costs, out
        designs = {name: design(config, name) for name in config["experiments"]}
        self.cells = {name: len(cells(own)) for name, own in designs.items()}
        # The work, and the megabytes of estimates, of one replication.
        self.work = {name: effort(own) for name, own in designs.items()}
        self.megabytes = {name: 8e-6 * values(own) for name, own in designs.items()}

    def files(self, experiment: str) -> list[str]:
        parts = shards(self.config, experiment, self.costs)
        return [f"{self.out}/shards/{experiment}/{part}.npy" for part in parts]

    def megabytes_in(self, experiment: str) -> float:
        return self.megabytes[experiment] * replications(self.config, experiment)

    def work_of_reading(self, experiment: str) -> float:
        """In kilobytes. Making the tables costs about as much as reading 20 MB more."""
        return 1e3 * (self.megabytes_in(experiment) + 20)

    def resources_to_simulate(self) -> dict[str, Any]:
        def work(wildcards: Any) -> float:
            return span_of(wildcards) * self.work[wildcards.experiment]

        def megabytes(wildcards: Any) -> float:
            return 500 + 3 * span_of(wildcards) * self.megabytes[wildcards.experiment]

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
        return min(self.cells[wildcards.experiment], self.costs.cores("summarise", wildcards, work))
