"""Simulates a range of an experiment's replications, or repeats one of them."""

from itertools import groupby
from typing import Any

import numpy as np

from blocktau._types import Floats
from blocktau.simulation._batch import Batch
from blocktau.simulation._checks import check
from blocktau.simulation._design import Design
from blocktau.simulation._failures import ReplicationError
from blocktau.simulation._streams import runs


def simulate(design: Design, start: int, stop: int) -> Floats:
    """Simulate a range of replications of every cell. How the range is divided changes no number.

    Args:
        design: The experiment.
        start: The number of the first replication, from 0.
        stop: The number after that of the last.

    Returns:
        The estimates, in an array of shape (cells, estimators, replications, points). An
        experiment without a covariate has one point. An undefined estimate is NaN.

    Raises:
        ValueError: If the functions do not fit the settings, as `check` finds without a trial.
        ReplicationError: If the model or an estimator fails.

    Examples:
        >>> import numpy as np, blocktau as bt
        >>> def independent(rng, n, block_size):
        ...     return rng.random((n, 2 * block_size))
        >>> def median(first, second):
        ...     return np.median(bt.cross_kendall(first, second))
        >>> settings = {"n": 20, "block_size": 3}
        >>> design = bt.simulation.Design("null", 1, independent, settings, estimators=[median])
        >>> bt.simulation.simulate(design, 0, 50).shape
        (1, 1, 50, 1)
    """
    check(design, trial=False)
    alike = [[*cells] for _, cells in groupby(design.cells, lambda cell: cell.data_settings)]
    parts = []
    for run, used in runs(start, stop):
        batches = ((Batch(design, cells[0], run, used), cells) for cells in alike)
        parts.append(np.stack([batch.estimates(c) for batch, cells in batches for c in cells]))
    return np.concatenate(parts, axis=2)


def repeat(design: Design, cell: int, replication: int) -> tuple[Any, dict[str, Floats]]:
    """Repeat one replication. An error is raised as it was, so that a debugger stops at its line.

    The model first draws again up to 99 earlier samples, which share the replication's stream.

    Args:
        design: The experiment.
        cell: The place of the cell in `design.cells`.
        replication: The number of the replication, from 0.

    Returns:
        The sample, as an n x p array or as the pair of that and the covariate; and each
        estimator's estimates, one for each point.

    Examples:
        >>> import blocktau as bt
        >>> settings = {"n": 20, "block_size": 3, "tau11": 0.5, "tau22": 0.5, "tau12": 0.3}
        >>> design = bt.simulation.Design("normal", 1, "gaussian", settings)
        >>> X, estimates = bt.simulation.repeat(design, 0, 117)
        >>> X.shape, estimates["naive"] == bt.simulation.simulate(design, 100, 200)[0, 0, 17]
        ((20, 6), array([ True]))
    """
    try:
        batch = Batch(design, design.cells[cell], *next(runs(replication, replication + 1)))
        estimates = batch.estimates(design.cells[cell])[:, 0]
    except ReplicationError as failure:
        cause = failure.__cause__ or failure
    else:
        X = batch.samples[batch.used.start].T
        sample = X if batch.z is None else (X, batch.z[batch.used.start])
        return sample, dict(zip(design.labels, estimates, strict=True))
    raise cause
