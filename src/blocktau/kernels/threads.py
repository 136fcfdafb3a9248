"""Runs short compiled tasks on threads.

Python regains control between tasks, so it can handle Ctrl-C. No thread outlives a call, so `fork`
is safe.
"""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor, as_completed
from numbers import Integral
from threading import Event
from typing import TypeVar

from blocktau._limits import available_cores

Task = TypeVar("Task")
Result = TypeVar("Result")

TASK_SECONDS = 0.05
# Below this much work, starting threads costs more than they save.
THREADED_SECONDS = 0.001


def thread_count(n_jobs: int | None) -> int:
    """Return the number of threads. None and -1 mean all available cores, and -2 one fewer."""
    if n_jobs is not None:
        if not isinstance(n_jobs, Integral) or n_jobs == 0:
            raise ValueError(f"n_jobs must be None or a whole number other than 0, not {n_jobs!r}.")
        if n_jobs > 0:
            return int(n_jobs)
    cores = available_cores()
    return cores if n_jobs is None else max(1, cores + 1 + n_jobs)


def threads_for(seconds: float, threads: int) -> int:
    """How many of `threads` this much work can keep busy."""
    return max(1, min(threads, int(2 * seconds / THREADED_SECONDS)))


def task_count(seconds: float, threads: int) -> int:
    """Return the number of tasks: enough to keep each short, and a multiple of the threads used."""
    threads = threads_for(seconds, threads)
    return threads * (int(seconds / TASK_SECONDS / threads) + 1)


def slices(length: int, count: int) -> list[slice]:
    """At most `count` nearly equal slices that cover range(length)."""
    count = min(count, length)
    return [slice(length * k // count, length * (k + 1) // count) for k in range(count)]


def triangle_slices(n: int, count: int, step: int = 1) -> list[slice]:
    """Split range(n) at multiples of `step`, with about equally many pairs j < i in each slice."""
    cuts = sorted({int(n * (k / count) ** 0.5) // step * step for k in range(count)})
    return [slice(start, stop) for start, stop in zip(cuts, [*cuts[1:], n], strict=True)]


def in_order(
    work: Callable[[Task], Result], tasks: Iterable[Task], threads: int
) -> Iterator[Result]:
    """`map` on threads, with few results waiting at any time."""
    if threads == 1:
        yield from map(work, tasks)
        return
    pool = ThreadPoolExecutor(threads, thread_name_prefix="blocktau")
    waiting: deque[Future[Result]] = deque()
    try:
        for task in tasks:
            waiting.append(pool.submit(work, task))
            if len(waiting) > 2 * threads:
                yield waiting.popleft().result()
        while waiting:
            yield waiting.popleft().result()
    finally:
        pool.shutdown(cancel_futures=True)


def run_all(work: Callable[[Task], None], tasks: Iterable[Task], threads: int) -> None:
    """Run tasks that write their own results."""
    deque(in_order(work, tasks, threads), maxlen=0)


def side_by_side(lanes: list[Iterator[None]]) -> None:
    """Exhaust each iterator on its own thread. An error or Ctrl-C stops them all."""
    stopped = Event()

    def run(lane: Iterator[None]) -> None:
        for _ in lane:
            if stopped.is_set():
                return

    with ThreadPoolExecutor(len(lanes), thread_name_prefix="blocktau") as pool:
        try:
            for finished in as_completed([pool.submit(run, lane) for lane in lanes]):
                finished.result()
        finally:
            stopped.set()
