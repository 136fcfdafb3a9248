"""Repeats a Monte Carlo table in batches of equal size, and pools them."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from blocktau.storage import write_table
from scripts.job import Job
from scripts.machine import keep_freed_memory

# Batch k has the seed plus k times this, so the first batch is the study without a factor.
SEED_STEP = 10**12
COUNTS = ("replications", "runs", "right_number")


def write_batches(job: Job, output: str, simulate: Callable[..., Any], **settings: Any) -> None:
    """Write the table that `simulate` gives for the settings, once for each batch of the job."""
    keep_freed_memory()
    seed, start, stop = settings.pop("seed"), job.wildcards.get("start"), job.wildcards.get("stop")
    tables = {
        k: pd.DataFrame(simulate(seed=seed + k * SEED_STEP, **settings))
        for k in range(int(start or 0), int(stop or 1))
    }
    numbered = (table.assign(batch=k) for k, table in tables.items())
    write_table(pd.concat(numbered) if stop else tables[0], job.output(output))


def pooled(batches: pd.DataFrame) -> pd.DataFrame:
    """Add the counts, average the estimates, and combine their standard errors, row by row."""
    rows = batches.drop(columns="batch").groupby(batches.groupby("batch").cumcount())
    table, size = rows.first(), batches["batch"].nunique()
    for name in table.select_dtypes("number").columns:
        # `exact` counts the exact recoveries of groups, and is elsewhere an exact variance.
        if name in COUNTS or (name == "exact" and "right_number" in table):
            table[name] = rows[name].sum()
        elif str(name).endswith("_se"):
            table[name] = rows[name].agg(lambda se: np.sqrt((se**2).sum(min_count=1))) / size
        elif (rows[name].nunique() > 1).any():
            table[name] = rows[name].mean()
    return table
