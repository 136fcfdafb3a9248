"""The wrapper of every script: it writes the log, atomic outputs, and the receipt."""

import gc
import json
import os
import sys
import time
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout, suppress
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from blocktau.checksums import checksum
from plan.receipts import RECEIPT, checksums, draft_of, receipt, write_whole
from scripts.machine import peak_megabytes

OUR_PACKAGES = ("blocktau", "scripts", "plan", "benchmarks")


class Job:
    """A rule's inputs, parameters and outputs.

    Outputs are written as drafts, and renamed once all are complete.
    """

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


def tell(words: str) -> None:
    """Print a log line that the launcher repeats when the run ends."""
    print(f"blocktau: {words}")


def require_unchanged(path: Path | str, sha256: str | None) -> None:
    if checksum(path) != sha256:
        raise RuntimeError(f"{path} changed during the run. Run it again.")


def require_code_of(recipe: Path) -> None:
    """Check that the recipe's code is unchanged, and that no other module of ours was loaded."""
    code = json.loads(recipe.read_bytes())["code"]
    for name, sha256 in code.items():
        package: Any = find_spec(Path(name).parts[0])
        require_unchanged(Path(package.origin).parents[1] / name, sha256)
    for name, module in list(sys.modules.items()):
        path, source = name.replace(".", "/"), getattr(module, "__file__", None) or ""
        ours = name.partition(".")[0] in OUR_PACKAGES and source.endswith(".py")
        if ours and f"{path}.py" not in code and f"{path}/__init__.py" not in code:
            raise RuntimeError(
                f"The script loads {name} without an import statement, so an edit of it would go "
                "unnoticed. Import it by name."
            )


@contextmanager
def following_recipe(job: Job) -> Iterator[None]:
    if not hasattr(job.input, "recipe"):
        yield
        return
    recipe = Path(job.input.recipe)
    # Delete older recipes, so that a job that outlived a killed run cannot publish its outputs.
    for other in recipe.parent.glob("*.json"):
        if other != recipe:
            other.unlink(missing_ok=True)
    inputs = checksums(path for path in job.input if path != job.input.recipe)
    yield
    require_code_of(recipe)
    outputs = checksums(job.declared, lambda path: checksum(draft_of(path)))
    write_whole(recipe.with_name(RECEIPT), receipt(recipe, inputs, outputs))


def withdraw_report_of(result: Path, new: Path) -> None:
    """Remove a risk report that was made from other content of a result, since its book is gone."""
    folder = result.parent.parent
    with suppress(FileNotFoundError):
        shown = json.loads((folder / "report_provenance.json").read_bytes())["results"]
        if shown.get(str(result.relative_to(folder))) not in (None, checksum(new)):
            (folder / "report.pdf").unlink()


def publish(output: str) -> None:
    path, draft = Path(output), draft_of(output)
    with draft.open("rb") as written:
        os.fsync(written.fileno())  # a full disk may show only now
    withdraw_report_of(path, draft)
    draft.replace(path)
    for other in path.parent.iterdir():
        if other.name.startswith(f".{path.name}.") and ".draft" in other.name:
            other.unlink(missing_ok=True)


@contextmanager
def running(script: dict[str, Any]) -> Iterator[Job]:
    """Run a script's body as a job. `script` is its globals, where Snakemake puts the rule."""
    snakemake, console = script["snakemake"], sys.stderr
    started = time.monotonic()
    gc.freeze()  # otherwise each garbage collection, and the exit, scans all imported objects
    job, log_path = Job(snakemake), Path(snakemake.log[0])
    with log_path.open("w", encoding="utf-8") as log, redirect_stdout(log), redirect_stderr(log):
        try:
            with following_recipe(job):
                yield job
            for output in job.declared:
                publish(output)
        except Exception as error:
            if "BLOCKTAU_CONSOLE" not in os.environ:  # the launcher reads the cause from the log
                print(f"\nblocktau: {error}\n(see {log_path})\n", file=console)
            traceback.print_exc()
            tell(str(error) or type(error).__name__)
            raise SystemExit(1) from None
        finally:
            for draft in job.outputs():
                draft.unlink(missing_ok=True)
        print(f"Took {time.monotonic() - started:.1f} s and {peak_megabytes():.0f} MB.")
