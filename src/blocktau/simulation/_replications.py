"""Simulates a range of an experiment's replications, or repeats one of them."""

from collections.abc import Callable, Iterable, Sequence
from itertools import groupby
from typing import Any

import numpy as np
from numpy.typing import NDArray

from blocktau._limits import require_memory
from blocktau._types import Floats
from blocktau.simulation._batch import Batch
from blocktau.simulation._checks import check
from blocktau.simulation._design import Design
from blocktau.simulation._failures import ReplicationError
from blocktau.simulation._streams import RUN, canonical, runs


def replicate(
    design: Design,
    start: int,
    stop: int,
    *,
    progress: Callable[[Sequence[Any]], Iterable[Any]] = iter,
) -> NDArray[np.void]:
    """Run a range of replications of every cell. How the range is divided changes no number.

    Args:
        design: The experiment.
        start: The number of the first replication, from 0.
        stop: The number after that of the last.
        progress: A function such as `tqdm`, through which the steps of the work are iterated.

    Returns:
        A structured array of shape (cells, estimators, replications, points). It has the field
        "estimate", a field for every other name that an estimator returned, and the field
        "(warned)" if an estimator gave a warning. What is undefined or not given is NaN. A number
        has one point, and the points of a matrix are its entries off the diagonal, row by row.

    Raises:
        ValueError: If the functions do not fit the settings, as `check` finds without a trial.
        ReplicationError: If the model or an estimator fails.
        MemoryError: If the results do not fit in memory.

    Examples:
        >>> import blocktau as bt
        >>> settings = {"n": 50, "block_size": 3, "tau11": 0.5, "tau22": 0.5, "tau12": 0.3}
        >>> design = bt.simulation.Design("a", 1, "gaussian", settings, level=0.9)
        >>> results = bt.simulation.replicate(design, 0, 20)
        >>> results.shape, results.dtype.names
        ((1, 5, 20, 1), ('estimate', 'high', 'low'))
    """
    check(design, trial=False)
    points = max(map(design.number_of_points, design.cells))
    shape = len(design.cells), len(design.labels), stop - start, points

    def undefined() -> Floats:
        advice = "Simulate fewer replications at a time. In a config, lower shard_size."
        require_memory(2 * int(np.prod(shape)), f"The experiment {design.name}", advice)
        return np.full(shape, np.nan)

    arrays = {"estimate": undefined()}
    keys = [canonical(cell.data_settings) for cell in design.cells]
    alike = [list(places) for _, places in groupby(range(len(keys)), keys.__getitem__)]
    for run, used in progress(list(runs(start, stop))):
        rows = slice(run * RUN + used.start - start, run * RUN + used.stop - start)
        for places in alike:
            batch = Batch(design, design.cells[places[0]], run, used)
            for place in places:
                for estimator, named in enumerate(batch.values(design.cells[place])):
                    for name, values in named.items():
                        if name not in arrays:
                            arrays[name] = undefined()
                        arrays[name][place, estimator, rows, : values.shape[1]] = values
    return as_fields(arrays)


def as_fields(arrays: dict[str, Floats]) -> NDArray[np.void]:
    names = ["estimate", *sorted(arrays.keys() - {"estimate"})]
    results = np.empty(arrays["estimate"].shape, [(name, np.float64) for name in names])
    for name in names:
        results[name] = arrays[name]
    return results


def simulate(design: Design, start: int, stop: int) -> Floats:
    """Simulate a range of replications of every cell, and keep only the estimates.

    Args:
        design: The experiment.
        start: The number of the first replication, from 0.
        stop: The number after that of the last.

    Returns:
        The field "estimate" of what `replicate` returns: an array of shape (cells, estimators,
        replications, points). An undefined estimate is NaN.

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
    return replicate(design, start, stop)["estimate"]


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
        found = batch.values(design.cells[cell])
    except ReplicationError as failure:
        cause = failure.__cause__ or failure
    else:
        X, points = batch.sample(design.cells[cell]), design.number_of_points(design.cells[cell])
        estimates = (own.get("estimate", np.full((1, points), np.nan))[0] for own in found)
        sample = X if batch.z is None else (X, batch.z[batch.used.start])
        return sample, dict(zip(design.labels, estimates, strict=True))
    raise cause
