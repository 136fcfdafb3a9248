"""The frame around every script: a log, and outputs that appear whole or not at all."""

import os
import socket
import sys
import time
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from pathlib import Path
from typing import Any

from scripts.machine import peak_megabytes


class Job:
    """What a rule declared. Outputs are written as drafts, and renamed once all are done."""

    def __init__(self, snakemake: Any) -> None:
        self.input = snakemake.input
        self.params = snakemake.params
        self.wildcards = snakemake.wildcards
        self.threads: int = snakemake.threads
        self.declared = snakemake.output

    def output(self, name: str) -> Path:
        return draft_of(self.declared[name])

    def outputs(self) -> list[Path]:
        return [draft_of(path) for path in self.declared]


def draft_of(output: str) -> Path:
    # A killed run's job may still be writing, so each process has drafts of its own.
    path = Path(output)
    return path.with_name(f".{path.name}.{socket.gethostname()}-{os.getpid()}.draft{path.suffix}")


def publish(output: str) -> None:
    path, draft = Path(output), draft_of(output)
    with draft.open("rb") as written:
        os.fsync(written.fileno())  # a full disk may show only now
    draft.replace(path)
    for other in path.parent.iterdir():
        if other.name.startswith(f".{path.name}.") and ".draft" in other.name:
            other.unlink(missing_ok=True)


@contextmanager
def running(script: dict[str, Any]) -> Iterator[Job]:
    """Run a script's body as a job. `script` is its globals, where Snakemake puts the rule."""
    snakemake, console = script["snakemake"], sys.stderr
    started = time.monotonic()
    job, log_path = Job(snakemake), Path(snakemake.log[0])
    with log_path.open("w", encoding="utf-8") as log, redirect_stdout(log), redirect_stderr(log):
        try:
            yield job
            for output in job.declared:
                publish(output)
        except Exception as error:
            print(f"\nblocktau: {error}\n(rule {snakemake.rule}; see {log_path})\n", file=console)
            traceback.print_exc()
            print(f"blocktau: {error}")
            raise SystemExit(1) from None
        finally:
            for draft in job.outputs():
                draft.unlink(missing_ok=True)
        print(f"Took {time.monotonic() - started:.1f} s and {peak_megabytes():.0f} MB.")
