"""How far a run has come, and how long the rest may take."""

from dataclasses import dataclass

DOCUMENTS = ("my_experiments", "supplement", "report", "paper", "errata", "manuscript")
MOST_OTHER_FILES = 3


@dataclass
class StartedJob:
    rule: str
    inputs: list[str]
    outputs: list[str]
    logs: list[str]


class Progress:
    """The progress of a run. `expected` has each job's core-seconds, by its first output."""

    def __init__(self, total: int, expected: dict[str, float], started: float) -> None:
        self.total, self.started = total, started
        self.waiting, self.work_done = dict(expected), 0.0
        self.finished: list[StartedJob] = []

    def finish(self, job: StartedJob) -> None:
        self.work_done += sum(self.waiting.pop(output, 0) for output in job.outputs)
        self.finished.append(job)

    def seconds_left(self, now: float) -> float | None:
        """Scale the plan's remaining work by the pace so far, once a few jobs have shown it."""
        if len(self.finished) < 5 or not self.work_done:
            return None
        return sum(self.waiting.values()) * (now - self.started) / self.work_done

    def describe(self, now: float) -> str:
        left = self.seconds_left(now)
        words = f"{len(self.finished)} of {self.total} jobs in {duration(now - self.started)}"
        return words if left is None else f"{words}, about {duration(left, roughly=True)} left"

    def end_products(self) -> list[str]:
        """Return the first output of each job whose outputs no other job of this run used.

        If some of them are the PDF documents, return only those, and otherwise the last few.
        """
        making = [job for job in self.finished if job.outputs]
        used = {path for job in making for path in job.inputs}
        ends = [job.outputs[0] for job in making if used.isdisjoint(job.outputs)]
        documents = [path for name in DOCUMENTS for path in ends if path.endswith(f"/{name}.pdf")]
        return documents or ends[-MOST_OTHER_FILES:]


def duration(seconds: float, roughly: bool = False) -> str:
    step = (60 if seconds > 300 else 10) if roughly else 1
    minutes, seconds = divmod(max(step, round(seconds / step) * step), 60)
    hours, minutes = divmod(minutes, 60)
    return " ".join(
        f"{n} {unit}" for n, unit in ((hours, "h"), (minutes, "min"), (seconds, "s")) if n
    )
