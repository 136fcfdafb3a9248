"""Refuses a design that cannot be simulated, before any time is spent on it."""

import inspect
from difflib import get_close_matches

from blocktau.simulation._batch import SUPPLIED
from blocktau.simulation._cell import SIZES, Cell
from blocktau.simulation._design import Design
from blocktau.simulation._functions import Parameters, model_named, name_of, parameters_of
from blocktau.simulation._targets import settings_taken_by
from blocktau.simulation._trial import try_out
from blocktau.simulation._values import as_numbers

ARGUMENTS = {
    ("first", "second"): "two arrays, one for each group",
    ("X", "groups"): "the sample and the group of each of its columns",
    ("sample",): "the sample",
}


def check(design: Design, trial: bool = True) -> float:
    """Check that the functions of an experiment exist, and that they fit its settings.

    Args:
        design: The experiment.
        trial: Whether also to run one replication of every cell. That shows a result of the wrong
            shape, and random numbers that do not come from `rng`. An error within a function is
            left for `replicate` to report.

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
    if design.level is not None and not 0 < design.level < 1:
        raise ValueError(f"The level must lie between 0 and 1, as 0.95 does, not {design.level}.")
    if twice := [key for key in design.grid if any(key in case for case in design.cases)]:
        raise ValueError(f"{twice[0]} is in both `cases` and `grid`. Remove it from one of them.")
    for cell in design.all_cells:
        require_sizes(design, cell)
    model = {f"the model {name_of(design.model)}": parameters_of(model_named(design.model))}
    for cell in {tuple(summary_of(c)): c for c in design.all_cells}.values():
        takers = model | estimators_parameters(design, cell)
        require_settings(design, cell, takers)
        refuse_other_settings(design, cell, takers)
    if design.schemes and any(len(cell.sizes) != 2 for cell in design.all_cells):
        require_matrices(design)
    return try_out(design) if trial else 0


def require_sizes(design: Design, cell: Cell) -> None:
    given = cell.values.keys()
    if "sizes" in given and not given & SIZES[1:]:
        sizes = as_numbers(cell["sizes"])
        is_list = sizes is not None and sizes.ndim == 1 and len(sizes) > 0
        if not (is_list and all(size >= 1 and size % 1 == 0 for size in cell["sizes"])):
            raise ValueError(
                f"sizes must list the number of columns in each group, as [4, 4, 2] does, not "
                f"{cell['sizes']}."
            )
    elif not (design.schemes or design.at or given & SIZES[1:]):
        return  # a sample may then be anything
    elif "block_size" not in given and (missing := [k for k in ("b1", "b2") if k not in given]):
        raise ValueError(
            f"It needs a value for {', '.join(missing)}, or block_size for both groups, or a list "
            "of sizes for any number of groups."
        )
    if "n" not in given:
        raise ValueError("It needs a value for n, the number of rows.")


def require_matrices(design: Design) -> None:
    if not design.compares_matrices:
        raise ValueError(
            f"Unless there are two groups, {next(iter(design.schemes))} estimates a whole matrix. "
            "Give the true matrix as the target, as in `target: mine.py:truth`."
        )


def estimators_parameters(design: Design, cell: Cell) -> dict[str, Parameters]:
    """Return the parameters that follow the data, for each estimator that is no scheme."""
    found = {}
    for label in [label for label in design.labels if label not in design.schemes]:
        function, data = design.functions[label], design.data_for(label, cell)
        try:
            inspect.signature(function).bind_partial(*data)
        except TypeError:
            raise ValueError(
                f"The estimator {label} must take {ARGUMENTS[data]}, or else be a scheme, which "
                "@blocktau.schemes.scheme marks."
            ) from None
        if data != ("first", "second") and parameters_of(function).names[:2] == ["first", "second"]:
            raise ValueError(
                f"The estimator {label} takes two groups, but would get {ARGUMENTS[data]}. Two "
                "groups need block_size, or b1 and b2, and a target that is no matrix."
            )
        found[f"the estimator {label}"] = parameters_of(function, len(data))
    return found


def summary_of(cell: Cell) -> list[str]:
    """Cells with the same names and the same formulas pass the same checks."""
    return [
        f"{key} {value}" if isinstance(value, str) else key for key, value in cell.values.items()
    ]


def require_settings(design: Design, cell: Cell, takers: dict[str, Parameters]) -> None:
    for name, parameters in takers.items():
        supplied = ["rng"]
        if name.startswith("the estimator"):
            supplied += SUPPLIED if design.at else ["level"]
        if missing := [key for key in parameters.needed if key not in (*cell.offered, *supplied)]:
            is_conditional = missing[0] in ("z", "at", "weights") and not design.at
            unknown = [k for k in cell.values if not any(k in p for p in takers.values())]
            close = get_close_matches(missing[0], [k for k in unknown if k not in SIZES], n=1)
            sentences = [f"For {name}, it needs a value for {', '.join(missing)}."]
            if close:
                sentences.append(f"Is the setting {close[0]} a misspelling of it?")
            if is_conditional:
                sentences.append("Only an experiment with `at` has a covariate.")
            if not cell.sizes:
                sentences.append("It also lacks block_size, or b1 and b2, or sizes.")
            raise ValueError(" ".join(sentences))
    if is_smoothed(design, takers) and "bandwidth" not in cell.values:
        raise ValueError("It needs a value for bandwidth.")


def is_smoothed(design: Design, takers: dict[str, Parameters]) -> bool:
    return bool(design.at and (design.schemes or any("weights" in p for p in takers.values())))


def refuse_other_settings(design: Design, cell: Cell, takers: dict[str, Parameters]) -> None:
    """A setting that nothing takes would label rows that it had no effect on."""
    of_target = settings_taken_by(design.target)
    taken = {*SIZES, *cell.data_settings, *of_target}
    taken = taken.union(*(p.among(cell.values).keys() | p.names for p in takers.values()))
    taken |= {"n_pairs"} if design.schemes else set()
    taken |= {"hac_lags"} if design.schemes and design.level else set()
    taken |= {"bandwidth", "kernel"} if is_smoothed(design, takers) else set()
    if others := [key for key in cell.values if key not in taken]:
        known = sorted(taken - set(SUPPLIED) - of_target)
        close = get_close_matches(others[0], known, n=1)
        hint = f"Did you mean {close[0]}?" if close else f"They take {', '.join(known)}."
        if others[0] in ("bandwidth", "kernel") and not design.at:
            hint = "Only an experiment with `at` has a covariate."
        raise ValueError(
            f"Neither {next(iter(takers))} nor an estimator takes the setting {others[0]}. {hint}"
        )
