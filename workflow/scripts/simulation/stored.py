"""What the jobs of an experiment share: its design, and its shards."""

from collections.abc import Callable, Iterable
from importlib import import_module
from pathlib import Path
from typing import Any

import numpy as np

from blocktau._types import Floats
from blocktau.simulation import Design
from scripts.job import Job


def design_of(planned: dict[str, Any], **inputs: Any) -> Design:
    """Make the design that the plan describes, or that it names a script for."""
    if "script" not in planned:
        return Design(**planned)
    script = import_module(f"scripts.{planned['script']}")
    return script.experiment(planned["name"], planned["seed"], **planned["settings"], **inputs)


def text_settings(design: Design) -> list[str]:
    """List the settings that a table must not be allowed to read as numbers."""
    pairs = (pair for cell in design.cells for pair in cell.values.items())
    return sorted({key for key, value in pairs if isinstance(value, str)})


def load_shards(paths: Iterable[str]) -> list[Any]:
    return [np.load(path, mmap_mode="r") for path in paths]


def values_of(shards: list[Any], name: str = "estimate") -> Floats:
    """Return one named number, in an array of shape (cells, estimators, replications)."""
    parts = (
        shard[name] if name in shard.dtype.names else np.full(shard.shape, np.nan)
        for shard in shards
    )
    return np.concatenate([part[..., 0] for part in parts], axis=2)


def errors_of(design: Design, shards: list[Any], cell: int) -> Floats:
    """Return estimate minus target in one cell, with shape (estimators, points, replications)."""
    estimates = np.concatenate([shard["estimate"][cell] for shard in shards], axis=1)
    targets = np.stack([design.target_of(design.cells[cell], name) for name in design.labels])
    return estimates.swapaxes(1, 2) - targets[..., None]


def write_tabulated(job: Job, tabulate: Callable[..., Any]) -> None:
    """Write the rows that `tabulate` makes of the design, the shards and the other params."""
    options = dict(job.params.items())
    design = design_of(options.pop("design"))
    rows = tabulate(design, load_shards(job.input.shards), **options)
    write_rows(rows, job.output("table"))


def write_rows(rows: Iterable[dict[str, Any]], path: Path) -> None:
    # Every shard imports this module, and most take less time than importing pandas does.
    import pandas as pd

    from blocktau.storage import write_table

    write_table(pd.DataFrame(rows), path)
