"""Evaluates the target of an experiment in one cell."""

from copy import deepcopy
from typing import Any

import numpy as np

from blocktau._types import Floats
from blocktau.simulation._cell import Cell
from blocktau.simulation._failures import described, in_words
from blocktau.simulation._formula import formula, names_in
from blocktau.simulation._functions import (
    Function,
    find,
    in_folder_of,
    is_in_file,
    name_of,
    parameters_of,
)
from blocktau.simulation._values import as_numbers, what_is


def function_of(target: Any) -> Function | None:
    return find(target, "target", {}) if callable(target) or is_in_file(target) else None


def settings_taken_by(target: Any) -> set[str]:
    function = function_of(target)
    return set(parameters_of(function).names) if function else names_in(target)


def evaluated(target: Any, cell: Cell, at: list[float] | None) -> Floats:
    """Return the target at each point, or else as a p x p matrix."""
    z = np.array(at or [0], dtype=np.float64)
    if isinstance(target, str):
        target = cell.values.get(target, target)  # a setting may be a formula, or a matrix
    if function := function_of(target):
        given = parameters_of(function).among(cell.offered | ({"z": z} if at else {}))
        try:
            with in_folder_of(target):
                target = function(**deepcopy(given))
        except (Exception, SystemExit) as error:
            raise ValueError(
                f"{described(error, f'the target {name_of(target)}')}\n  This was the cell "
                f"{in_words(cell.values)}."
            ) from error
    elif isinstance(target, str):
        with np.errstate(all="ignore"):
            target = formula(target, "z" if at else "", cell.offered)(z)
    values, p = as_numbers(target), sum(cell.sizes)
    if values is not None and values.shape in ((), z.shape):
        return np.broadcast_to(values, z.shape).copy()
    if values is not None and values.shape == (p, p) and p > 1 and not at:
        return values
    wanted = f" or a {p} x {p} matrix" if p > 1 else ""
    wanted = f" or one for each of the {len(z)} values `at`" if at else wanted
    raise ValueError(
        f"The target must be a number{wanted}. In the cell {in_words(cell.values)} it gave "
        f"{what_is(target)}."
    )
