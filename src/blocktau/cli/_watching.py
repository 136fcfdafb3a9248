"""Runs long work on a thread, so that the main one can show progress and obey Ctrl-C at once."""

import os
import sys
import time
from collections.abc import Callable
from concurrent.futures import Future
from threading import Event, Thread
from typing import TypeVar

Result = TypeVar("Result")

INTERRUPTED = 130
QUIET_SECONDS, SECONDS_BETWEEN_LINES = 3, 5
# One call of a numerical library cannot be interrupted, and may take a minute. So the work gets
# only this long to end by itself and tidy up.
GRACE_SECONDS = 1


def watched(work: Callable[[Callable[[str], None]], Result]) -> Result:
    """Call `work` with a function to which it reports its stage, and return its result."""
    outcome, cancelled, stage = Future[Result](), Event(), ["starting"]

    def progress(words: str) -> None:
        if cancelled.is_set():
            raise KeyboardInterrupt
        stage[0] = words

    def run() -> None:
        try:
            outcome.set_result(work(progress))
        except BaseException as error:
            outcome.set_exception(error)

    worker = Thread(target=run, name="blocktau", daemon=True)
    try:
        worker.start()
        show_progress(worker, lambda: stage[0])
    except KeyboardInterrupt:
        cancelled.set()
        worker.join(GRACE_SECONDS)
        if not outcome.done():
            os._exit(INTERRUPTED)
        raise
    return outcome.result()


def show_progress(worker: Thread, stage: Callable[[], str]) -> None:
    """On a terminal, rewrite one line. In a log, add a line now and then."""
    started, is_terminal = time.monotonic(), sys.stderr.isatty()
    worker.join(QUIET_SECONDS)
    while worker.is_alive():
        line = f"blocktau: {stage()} ({time.monotonic() - started:.0f} s)"
        print(line, end="\x1b[K\r" if is_terminal else "\n", file=sys.stderr, flush=True)
        worker.join(0.5 if is_terminal else SECONDS_BETWEEN_LINES)
    if is_terminal:
        print("\x1b[K", end="", file=sys.stderr, flush=True)
