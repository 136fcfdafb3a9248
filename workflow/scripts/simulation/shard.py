"""Simulates a range of replications of every cell of an experiment."""

from itertools import groupby

import numpy as np

from blocktau._types import Floats
from blocktau.estimators import estimate_batch
from blocktau.smoothing import kernel_weights
from scripts.job import running
from scripts.progress import with_progress
from blocktau.simulation import Cell, Design
from blocktau.simulation import RUN, runs


def simulate_run(design: Design, cells: list[Cell], run: int) -> Floats:
    """Simulate one run of cells that share their samples.

    The result has shape (cells, estimators, RUN, points).
    """
    first = cells[0]
    drawn = first.sampler.sample(design.stream(first, run, "sample"), (RUN, first["n"]))
    samples, z = drawn if isinstance(drawn, tuple) else (drawn, None)
    estimates = []
    for cell in cells:
        rngs = {name: design.stream(cell, run, f"pairs of {name}") for name in design.estimators}
        weights = None
        if z is not None:
            weights = kernel_weights(z[..., None], design.points, cell["bandwidth"], cell.kernel)
        estimates.append(
            estimate_batch(samples, cell.sizes[0], rngs, n_pairs=cell.n_pairs, weights=weights)
        )
    return np.stack(estimates)


def simulate(design: Design, start: int, stop: int) -> Floats:
    """The estimates: (cells, estimators, replications, points)."""
    alike = [list(cells) for _, cells in groupby(design.cells, lambda cell: cell.data_settings)]
    parts = [
        np.concatenate([simulate_run(design, cells, run) for cells in alike])[:, :, used]
        for run, used in with_progress(list(runs(start, stop)), f"{design.name} {start}-{stop}")
    ]
    return np.concatenate(parts, axis=2)


if __name__ == "__main__":
    with running(globals()) as job:
        span = int(job.wildcards.start), int(job.wildcards.stop)
        np.save(job.output("estimates"), simulate(Design(**job.params.design), *span))
