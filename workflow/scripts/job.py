"""The wrapper of every script: it writes the log, atomic outputs, and the receipt."""

import gc
import json
import os
import sys
import time
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, redirect_stderr, redirect_stdout
from pathlib import Path
from typing import Any

from blocktau.checksums import checksum
from plan import receipts
from plan.atomic import draft_of, process_name, write_whole
from plan.costs import key_of
from plan.disk import write_trouble
from plan.fingerprints import fingerprint
from plan.own_record import OwnCode
from scripts.machine import peak_megabytes
from scripts.own_job import OwnJob


class Job:
    """A rule's inputs, parameters and outputs.

    Outputs are written as drafts, and renamed once all are complete.
    """

    def __init__(self, snakemake: Any) -> None:
        self.input = snakemake.input
        self.data = receipts.data_of(snakemake)  # every input but the compiled kernels
        self.params = snakemake.params
        self.wildcards = snakemake.wildcards
        self.threads: int = snakemake.threads
        self.declared = snakemake.output
        self.log = Path(snakemake.log[0])

    def output(self, name: str) -> Path:
        return draft_of(self.declared[name])

    def outputs(self) -> list[Path]:
        return [draft_of(path) for path in self.declared]


def tell(words: str) -> None:
    """Print a log line that the launcher repeats when the run ends."""
    print(f"blocktau: {words}")


def require_unchanged(path: Path | str, sha256: str | None) -> None:
    if checksum(path) != sha256:
        raise RuntimeError(f"{path} changed during the run. Run it again.")


def require_code_as_loaded(code: dict[str, Path], script: Path, copy: Path) -> None:
    """Snakemake wrote `copy` of the script just before the job began to load its code."""
    began = copy.stat().st_ctime_ns
    changed = [name for name, file in code.items() if file.stat().st_ctime_ns > began]
    if changed or script.read_text("utf-8") not in copy.read_text("utf-8"):
        raise RuntimeError(f"{[*changed, script.name][0]} changed during the run. Run it again.")


@contextmanager
def with_receipt(script: dict[str, Any]) -> Iterator[None]:
    job, started = script["snakemake"], time.monotonic()
    path = receipts.receipt_path(job)
    path.parent.mkdir(parents=True, exist_ok=True)
    write_whole(claim := path.with_name("running"), process_name())
    settings, inputs = receipts.settings_of(job.params), receipts.inputs_of(job)
    own = OwnJob(job, users) if (users := OwnCode.of(job)) else None
    yield
    record = own.record() if own else None
    if not claim.exists() or claim.read_text("utf-8") != process_name():
        raise RuntimeError("A later run has taken over this job, which outlived its own.")
    versions = receipts.software(sys.modules.copy(), bool(os.environ.get("BLOCKTAU_CONDA")))
    code = receipts.loaded_code(source := Path(script["__file__"]))
    fingerprints = {name: fingerprint(file) for name, file in code.items()}
    require_code_as_loaded(code | (own.files if own else {}), source, Path(sys.argv[0]))
    size = sum(draft_of(output).stat().st_size for output in job.output)
    receipt = {
        "format": receipts.FORMAT,
        "job": key_of(job.rule, dict(job.wildcards.items())),
        "script": receipts.name_of(source.resolve()),
        "settings": settings,
        "code": fingerprints,
        "own": record,
        "versions": versions,
        "inputs": inputs,
        "outputs": receipts.outputs_of(job, lambda output: fingerprint(draft_of(output))),
        "megabytes": round(peak_megabytes()),
        "cost": [job.resources.get("work", 1), round(time.monotonic() - started, 2), size],
    }
    write_whole(path, json.dumps(receipt, indent=1))
    claim.unlink()


def publish(output: str) -> None:
    path, draft = Path(output), draft_of(output)
    with draft.open("rb") as written:
        os.fsync(written.fileno())  # a full disk may show only now
    draft.replace(path)
    for other in path.parent.iterdir():
        if other.name.startswith(f".{path.name}.") and ".draft" in other.name:
            other.unlink(missing_ok=True)


@contextmanager
def running(script: dict[str, Any], has_receipt: bool = True) -> Iterator[Job]:
    """Run a script's body as a job. `script` is its globals, where Snakemake puts the rule."""
    snakemake, console = script["snakemake"], sys.stderr
    started = time.monotonic()
    gc.freeze()  # otherwise each garbage collection, and the exit, scans all imported objects
    job = Job(snakemake)
    with job.log.open("w", encoding="utf-8") as log, redirect_stdout(log), redirect_stderr(log):
        try:
            with with_receipt(script) if has_receipt else nullcontext():
                yield job
            for output in job.declared:
                publish(output)
        except Exception as error:
            if "BLOCKTAU_CONSOLE" not in os.environ:  # the launcher reads the cause from the log
                print(f"\nblocktau: {error}\n(see {job.log})\n", file=console)
            traceback.print_exc()
            trouble = write_trouble(job.log.parent) if isinstance(error, OSError) else None
            tell(trouble or str(error) or type(error).__name__)
            raise SystemExit(1) from None
        finally:
            for draft in job.outputs():
                draft.unlink(missing_ok=True)
        print(f"Took {time.monotonic() - started:.1f} s and {peak_megabytes():.0f} MB.")
