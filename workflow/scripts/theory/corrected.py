"""The variances of the shuffled and the corrected diagonal over block's, in every experiment."""

import json
from collections.abc import Iterator
from typing import Any

import numpy as np

from blocktau._types import Floats
from blocktau.simulation import Design
from scripts.job import running
from scripts.simulation.stored import design_of, load_shards, write_rows

ESTIMATORS = ["block", "shuffled_diag", "corrected_diag"]


def experiment(name: str, seed: int, **source: Any) -> Design:
    source.setdefault("settings", {})
    return Design(name, seed, **source, estimators=ESTIMATORS, target=0)


def over_block(estimates: Floats, block: Floats) -> tuple[float, float]:
    """Return the ratio of the variances and its standard error, from (replications, points) arrays.

    Given the data, the estimate has the mean block. So its variance is block's plus the mean square
    of their difference, which is far less noisy than a second sample variance. With a covariate,
    both are summed over the points.
    """
    excess = np.nansum((estimates - block) ** 2, axis=1)
    spread = np.nansum((block - np.nanmean(block, axis=0)) ** 2, axis=1)
    share = excess.mean() / spread.mean()
    return 1 + share, np.std(excess - share * spread) / spread.mean() / np.sqrt(len(block))


def tabulate(design: Design, shards: list[Any], source: str) -> Iterator[dict[str, Any]]:
    for place, cell in enumerate(design.cells):
        block, plain, corrected = np.concatenate([one["estimate"][place] for one in shards], axis=1)
        row = {"experiment": source, "cell": json.dumps(cell.values), "replications": len(block)}
        for name, estimates in (("shuffled", plain), ("corrected", corrected)):
            row[name], row[f"{name}_se"] = over_block(estimates, block)
        yield row


if __name__ == "__main__":
    with running(globals()) as job:
        rows = [
            row
            for source, planned in job.params.designs.items()
            for row in tabulate(design_of(planned), load_shards(job.input[source]), source)
        ]
        write_rows(rows, job.output("table"))
