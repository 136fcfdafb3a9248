"""What each job costs: measured in one run, and scaled by the amount of work that it is given.

The estimates size the shards, set what a job asks of a cluster, and add up to the plan. They never
change a result. `./run reference` measures them again.
"""

import json
import math
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from statistics import median
from typing import Any, NamedTuple

MEASURED = Path(__file__).with_suffix(".json")
# Starting Python and loading its libraries.
START_SECONDS = 1.5
# A job asks for this many times its estimated time, since an older node may be three times slower.
MARGIN, LEAST_MINUTES = 6, 2
# A job that can use several cores takes as many as bring its request under this.
MOST_MINUTES = 60
# More replications make more jobs, until they are ten times as many. Then the jobs grow, up to
# these limits.
MORE_JOBS, LONGEST_SECONDS, LARGEST_BYTES = 10, 600, 250e6
# These wildcards say which part of some work a job does, and the others say which work.
SPAN = ("start", "stop", "draws")
Work = Callable[[Any], float]


class Cost(NamedTuple):
    seconds: float
    bytes: float


def key_of(rule: str, wildcards: Mapping[str, str]) -> str:
    return " ".join([rule, *(v for k, v in sorted(wildcards.items()) if k not in SPAN)]).strip()


def kind_of(key: str) -> str:
    """Return a job's rule. A scripted experiment counts its work in another unit, and so apart."""
    rule, _, wildcards = key.partition(" ")
    return key.partition("-")[0] if rule == "shard" and "-" in wildcards else rule


class Costs:
    """The costs of one study's jobs. Each measurement is of work, seconds and bytes."""

    def __init__(self, config: Mapping[str, Any]) -> None:
        runs = json.loads(MEASURED.read_bytes())
        own, other = ("quick", "full") if config["replication_cap"] else ("full", "quick")
        self.measured: dict[str, list[float]] = runs[other] | runs[own]
        self.factor, self.has_users_prices = config["replication_factor"], bool(config["prices"])
        self.tried: dict[str, list[float]] = {}

    def add_trial(self, experiment: str, work: float, seconds: float, size: float) -> None:
        """Record what one replication of a user's functions took when it was tried out."""
        self.tried[f"shard {experiment}"] = [work, seconds, size]

    def alike(self, job: str) -> list[list[float]]:
        return [found for key, found in self.measured.items() if kind_of(key) == kind_of(job)]

    def of(self, rule: str, wildcards: Mapping[str, str], work: float = 1) -> Cost:
        """Work that was never measured costs what the rule's other work does, unit for unit."""
        own = (self.measured | self.tried).get(key := key_of(rule, wildcards))
        alike = [own] if own else self.alike(key) or [[work, 1, 0]]
        seconds, size = (work * median(one[k] / one[0] for one in alike) for k in (1, 2))
        return Cost(START_SECONDS + seconds, size)

    def growth(self, rule: str, wildcards: Mapping[str, str], work: float) -> int:
        """Return how many times its usual work a job takes on, given the replication factor."""
        seconds, size = self.of(rule, wildcards, work)
        limits = self.factor / MORE_JOBS, LONGEST_SECONDS / seconds, LARGEST_BYTES / max(1, size)
        return max(1, int(min(limits)))

    def minutes_on_one_core(self, rule: str, wildcards: Any, work: float) -> float:
        """Return a job's estimated time, with the margin."""
        return MARGIN * self.of(rule, dict(wildcards.items()), work).seconds / 60

    def cores(self, rule: str, wildcards: Any, work: float) -> int:
        """Return the cores that a job wants, if it can share its work among them."""
        return math.ceil(self.minutes_on_one_core(rule, wildcards, work) / MOST_MINUTES)

    def resources(self, rule: str, work: Work, megabytes: Work | float = 500) -> dict[str, Any]:
        """Return the resources of a rule whose jobs differ in size. A retry gets twice as much."""

        def minutes(wildcards: Any, threads: int, attempt: int) -> int:
            # Snakemake passes the threads that the job gets, which may be fewer than it wants.
            asked = math.ceil(self.minutes_on_one_core(rule, wildcards, work(wildcards)) / threads)
            return max(LEAST_MINUTES, asked) * 2 ** (attempt - 1)

        def memory(wildcards: Any, attempt: int) -> int:
            needed = megabytes(wildcards) if callable(megabytes) else megabytes
            return math.ceil(needed) * 2 ** (attempt - 1)

        return {
            "work": lambda wildcards: math.ceil(work(wildcards)),
            "runtime": minutes,
            "mem_mb": memory,
        }

    def short_rules(self, rules: Iterable[Any], seconds: float) -> list[str]:
        """Return the rules whose jobs would wait longer in a cluster's queue than they run."""
        if self.factor > 1 or self.has_users_prices or self.tried:
            rules = [
                rule
                for rule in rules
                if "work" not in rule.resources and "market" not in rule.wildcard_names
            ]
        longest = {
            rule.name: max((one[1] for one in self.alike(rule.name)), default=math.inf)
            for rule in rules
        }
        return [name for name, found in longest.items() if found < seconds]

    def of_job(self, job: Any) -> Cost:
        """Return the seconds summed over the job's cores, and its bytes."""
        seconds, size = self.of(job.rule.name, job.wildcards_dict, job.resources.get("work", 1))
        # Work that is counted was measured on one core, and is only shared out among more.
        return Cost(seconds * (1 if "work" in job.rule.resources else job.threads), size)

    def describe(self, jobs: list[Any]) -> str:
        costs = [*map(self.of_job, jobs)]
        hours = sum(cost.seconds for cost in costs) / 3600
        megabytes = sum(cost.bytes for cost in costs) / 1e6
        disk = f"{megabytes / 1000:,.1f} GB" if megabytes >= 1000 else f"{rounded(megabytes)} MB"
        asked = max(job.resources.get("runtime", LEAST_MINUTES) for job in jobs)
        memory = max(job.resources.get("mem_mb", 500) for job in jobs)
        return (
            f"In all, {counted_jobs(len(jobs))} would take about {rounded(hours)} "
            f"core-hours and {disk} of disk. On a cluster, none asks for more than {asked} minutes "
            f"or {memory:,} MB of memory."
        )


def counted_jobs(count: int) -> str:
    return "1 job" if count == 1 else f"{count:,} jobs"


def rounded(amount: float) -> str:
    return f"{amount:,.0f}" if amount >= 10 else f"{amount:.2g}"
