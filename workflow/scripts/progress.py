"""A line in the log now and then, from a job that runs long."""

import time
from collections.abc import Iterator, Sequence
from typing import TypeVar

Step = TypeVar("Step")
SECONDS_BETWEEN_LINES = 10


def with_progress(steps: Sequence[Step], what: str) -> Iterator[Step]:
    last = time.monotonic()
    for done, step in enumerate(steps):
        if time.monotonic() - last > SECONDS_BETWEEN_LINES:
            print(f"{what}: {done / len(steps):.0%} done", flush=True)
            last = time.monotonic()
        yield step
