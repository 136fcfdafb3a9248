"""Tries out an experiment's functions on one replication of every cell."""

import time
import warnings

import numpy as np

from blocktau.simulation._batch import Batch
from blocktau.simulation._cell import Cell
from blocktau.simulation._columns import require_distinct_columns
from blocktau.simulation._design import Design
from blocktau.simulation._failures import ReplicationError, WrongResult, described, in_words
from blocktau.simulation._functions import name_of
from blocktau.simulation._one_by_one import OneByOne
from blocktau.simulation._randomness import refuse_constant_seed, require_same

# Two samples are drawn, so that they can be seen to differ.
SECOND = slice(1, 2)


def try_out(design: Design) -> float:
    """Return the seconds that one replication of all cells takes."""
    seconds = 0.0
    for cell in design.cells:
        try:
            cell.sampler  # noqa: B018
        except (Exception, SystemExit) as error:
            source = f"the model {name_of(design.model)}"
            raise ValueError(
                f"{described(error, source)}\n  This was the cell {in_words(cell.values)}."
            ) from error
        if design.has_target(cell):
            require_target(design, cell)
        try:
            with warnings.catch_warnings(action="ignore"):  # the replications count them
                seconds += try_cell(design, cell)
        except ReplicationError as failure:
            if isinstance(failure.__cause__, WrongResult):
                raise ValueError(str(failure)) from None
        except WrongResult as fault:
            raise ValueError(f"{fault}\n  This was the cell {in_words(cell.values)}.") from None
    return seconds


def require_target(design: Design, cell: Cell) -> None:
    target = design.target_of(cell, design.labels[0])
    if len(target) != design.number_of_points(cell):
        raise ValueError("The target must be a matrix in all cells, or in none.")
    if not np.isfinite(target).all():
        raise ValueError(f"The target is no number in the cell {in_words(cell.values)}.")


def try_cell(design: Design, cell: Cell) -> float:
    """Run one replication twice, and return its time without that of the first call."""
    model = f"model {name_of(design.model)}"
    if isinstance(cell.sampler, OneByOne):
        refuse_constant_seed(model, lambda run: Batch(design, cell, run, slice(0, 1)))
    batch = Batch(design, cell, 0, SECOND)
    values = batch.values(cell)
    started = time.perf_counter()
    again = Batch(design, cell, 0, SECOND)
    repeated = again.values(cell)
    seconds = time.perf_counter() - started
    require_same(model, (batch.samples, batch.z), (again.samples, again.z))
    for label, one, other in zip(design.labels, values, repeated, strict=True):
        require_same(f"estimator {label}", one, other)
    names = {name for own in values for name in own}
    require_distinct_columns(design, names)
    if names & {"estimate", "low"}:
        require_target(design, cell)
    return seconds
