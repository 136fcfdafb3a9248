"""Refuses a design that cannot be simulated, before any time is spent on it."""

import inspect
import time
from difflib import get_close_matches

import numpy as np

from blocktau.simulation._batch import SUPPLIED, Batch
from blocktau.simulation._cell import SIZES, Cell
from blocktau.simulation._design import Design
from blocktau.simulation._failures import ReplicationError, WrongResult, described, in_words
from blocktau.simulation._formula import names_in
from blocktau.simulation._functions import Parameters, model_named, name_of, parameters_of

FIRST = slice(0, 1)


def check(design: Design, trial: bool = True) -> float:
    """Check that the functions of an experiment exist, and that they fit its settings.

    Args:
        design: The experiment.
        trial: Whether also to run one replication, in one cell of each size. That shows a result of
            the wrong shape, and random numbers that do not come from `rng`. An error within a
            function is left for `simulate` to report.

    Returns:
        Roughly the seconds that one replication of all cells takes, or 0 without a trial.

    Raises:
        ValueError: If the experiment cannot be simulated. The message says why.

    Examples:
        >>> import blocktau as bt
        >>> settings = {"n": 9, "block_size": 2, "tau11": 0.5, "tau22": 0.5, "tau12": 0.3, "df": 4}
        >>> bt.simulation.check(bt.simulation.Design("tails", 1, "gaussian", settings))
        Traceback (most recent call last):
        ValueError: Neither the model gaussian nor an estimator takes the setting df. ...
    """
    if twice := [label for label in design.labels if design.labels.count(label) > 1]:
        raise ValueError(f"Two estimators are called {twice[0]}. Rename one of the functions.")
    takers = {f"the model {name_of(design.model)}": parameters_of(model_named(design.model))}
    for label in [label for label in design.labels if label not in design.schemes]:
        try:
            inspect.signature(design.functions[label]).bind_partial("first", "second")
        except TypeError:
            raise ValueError(
                f"The estimator {label} must take two arrays, one for each group, or else be a "
                "scheme, which @blocktau.schemes.scheme marks."
            ) from None
        takers[f"the estimator {label}"] = parameters_of(design.functions[label], 2)
    for cell in {tuple(map(str, summary_of(c))): c for c in design.all_cells}.values():
        require_settings(design, cell, takers)
        refuse_other_settings(design, cell, takers)
    return try_out(design) if trial else 0


def summary_of(cell: Cell) -> list[str]:
    """Cells with the same names and the same formulas pass the same checks."""
    return [
        f"{key} {value}" if isinstance(value, str) else key for key, value in cell.values.items()
    ]


def require_settings(design: Design, cell: Cell, takers: dict[str, Parameters]) -> None:
    sizes = () if "block_size" in cell.values else ("b1", "b2")
    if missing := [key for key in ("n", *sizes) if key not in cell.values]:
        hint = ", or block_size for both groups" if missing[-1] != "n" else ""
        raise ValueError(f"It needs a value for {', '.join(missing)}{hint}.")
    for name, parameters in takers.items():
        supplied = SUPPLIED if design.at and name.startswith("the estimator") else ("rng",)
        if missing := [key for key in parameters.needed if key not in (*cell.offered, *supplied)]:
            is_conditional = missing[0] in SUPPLIED and not design.at
            unknown = [k for k in cell.values if not any(k in p for p in takers.values())]
            close = get_close_matches(missing[0], [k for k in unknown if k not in SIZES], n=1)
            raise ValueError(
                f"For {name}, it needs a value for {', '.join(missing)}."
                + "".join(f" Is the setting {key} a misspelling of it?" for key in close)
                + " Only an experiment with `at` has a covariate." * is_conditional
            )
    if is_smoothed(design, takers) and "bandwidth" not in cell.values:
        raise ValueError("It needs a value for bandwidth.")


def is_smoothed(design: Design, takers: dict[str, Parameters]) -> bool:
    return bool(design.at and (design.schemes or any("weights" in p for p in takers.values())))


def refuse_other_settings(design: Design, cell: Cell, takers: dict[str, Parameters]) -> None:
    """A setting that nothing takes would label rows that it had no effect on."""
    taken = {*SIZES, *cell.data_settings, *names_in(design.target)}
    taken = taken.union(*(p.among(cell.values).keys() | p.names for p in takers.values()))
    taken |= {"n_pairs"} if design.schemes else set()
    taken |= {"bandwidth", "kernel"} if is_smoothed(design, takers) else set()
    if others := [key for key in cell.values if key not in taken]:
        known = sorted(taken - {*SUPPLIED} - names_in(design.target))
        close = get_close_matches(others[0], known, n=1)
        hint = f"Did you mean {close[0]}?" if close else f"They take {', '.join(known)}."
        if others[0] in ("bandwidth", "kernel") and not design.at:
            hint = "Only an experiment with `at` has a covariate."
        raise ValueError(
            f"Neither {next(iter(takers))} nor an estimator takes the setting {others[0]}. {hint}"
        )


def try_out(design: Design) -> float:
    seconds: dict[tuple[int, ...], float] = {}
    for cell in design.cells:
        try:
            cell.sampler  # noqa: B018
        except (Exception, SystemExit) as error:
            source = f"the model {name_of(design.model)}"
            raise ValueError(
                f"{described(error, source)}\n  This was the cell {in_words(cell.values)}."
            ) from error
        if not np.isfinite(design.target_of(cell, design.labels[0])).all():
            raise ValueError(f"The target is no number in the cell {in_words(cell.values)}.")
        if (size := (cell["n"], *cell.sizes)) not in seconds:
            seconds[size] = try_cell(design, cell)
    return sum(seconds[cell["n"], *cell.sizes] for cell in design.cells)


def try_cell(design: Design, cell: Cell) -> float:
    """Run the first replication twice, and return its time without that of the first call."""
    try:
        batch = Batch(design, cell, 0, FIRST)
        estimates = batch.estimates(cell)
        started = time.perf_counter()
        again = Batch(design, cell, 0, FIRST)
        repeated = again.estimates(cell)
    except ReplicationError as failure:
        if isinstance(failure.__cause__, WrongResult):
            raise ValueError(str(failure)) from None
        return 0
    seconds = time.perf_counter() - started
    results = {
        f"model {name_of(design.model)}": (batch.samples, again.samples),
        f"covariate of {name_of(design.model)}": (batch.z, again.z) if design.at else (0, 0),
        **{
            f"estimator {k}": two
            for k, *two in zip(design.labels, estimates, repeated, strict=True)
        },
    }
    for name, (one, other) in results.items():
        if not np.allclose(np.asarray(one), np.asarray(other), equal_nan=True):
            raise ValueError(
                f"The {name} gave two results for the same replication. Let the function take the "
                "argument rng, and draw all its random numbers from that."
            )
    return seconds
