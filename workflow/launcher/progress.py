"""How far a run has come, and how long the rest may take."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from statistics import mean

DOCUMENTS = ("my_experiments.pdf", "supplement.pdf", "errata.pdf", "report.pdf", "manuscript.pdf")


@dataclass
class Job:
    rule: str
    inputs: list[str]
    outputs: list[str]
    logs: list[str]
    started: float


class Progress:
    """The progress of a run. Times are in seconds, and `planned` counts each rule's jobs."""

    def __init__(self, planned: dict[str, int], started: float) -> None:
        self.waiting = Counter(planned)
        self.total = self.waiting.total()
        self.started = started
        self.finished: list[Job] = []
        self.seconds: defaultdict[str, list[float]] = defaultdict(list)

    def finish(self, job: Job, now: float) -> None:
        self.waiting[job.rule] -= 1
        self.finished.append(job)
        self.seconds[job.rule].append(now - job.started)

    def seconds_left(self, now: float) -> float | None:
        """Estimate the remaining seconds, or return None if too few jobs have finished.

        Each waiting job is assigned the mean time of its rule, or else of all finished jobs. The
        total is scaled by the parallelism so far.
        """
        done = [seconds for rule in self.seconds.values() for seconds in rule]
        if len(done) < 5 or not sum(done):
            return None
        work = sum(n * mean(self.seconds.get(rule, done)) for rule, n in self.waiting.items())
        return work * (now - self.started) / sum(done)

    def describe(self, now: float) -> str:
        left = self.seconds_left(now)
        words = f"{len(self.finished)} of {self.total} jobs in {duration(now - self.started)}"
        return words if left is None else f"{words}, about {duration(left, roughly=True)} left"

    def end_products(self) -> list[str]:
        """Return the first output of each job whose outputs no other job of this run used.

        If some of them are the PDF documents, return only those.
        """
        making = [job for job in self.finished if job.outputs]
        used = {path for job in making for path in job.inputs}
        ends = [job.outputs[0] for job in making if used.isdisjoint(job.outputs)]
        return [path for name in DOCUMENTS for path in ends if path.endswith(name)] or ends


def duration(seconds: float, roughly: bool = False) -> str:
    step = (60 if seconds > 300 else 10) if roughly else 1
    minutes, seconds = divmod(max(step, round(seconds / step) * step), 60)
    hours, minutes = divmod(minutes, 60)
    return " ".join(
        f"{n} {unit}" for n, unit in ((hours, "h"), (minutes, "min"), (seconds, "s")) if n
    )
