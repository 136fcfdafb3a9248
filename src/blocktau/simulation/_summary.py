"""Turns the replications of an experiment into tidy tables."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from itertools import combinations, permutations
from typing import Any

import numpy as np
import pandas as pd

from blocktau._types import Floats
from blocktau.simulation._columns import OF_ERRORS, contrasts_for, require_distinct_columns
from blocktau.simulation._design import Design
from blocktau.simulation._performance import (
    Measure,
    Moments,
    Total,
    difference,
    log_ratio,
    measures,
)
from blocktau.simulation._terms import Terms, means_for, names_in

Row = dict[str, Any]
# The name of a measure, and the places of its one or two estimators.
Key = tuple[Any, ...]


def summarise(design: Design, results: Any, threads: int = 1) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Measure the performance of each estimator, with Monte Carlo errors.

    The manual's page "Add an experiment" describes the columns.

    Args:
        design: The experiment.
        results: What `replicate` or `simulate` returned, or a list of such arrays for consecutive
            ranges of replications.
        threads: The number of cells to work on at once.

    Returns:
        The summary, with a row for each cell and estimator; and the contrasts, with a row for each
        cell and ordered pair of estimators. With `at`, each has a row for each point too.

    Raises:
        ValueError: If there are estimates and no target, or if two columns would have one name.

    Examples:
        >>> import blocktau as bt
        >>> settings = {"n": 50, "block_size": 3, "tau11": 0.5, "tau22": 0.5, "tau12": 0.3}
        >>> design = bt.simulation.Design("a", 1, "gaussian", settings, estimators=["block"])
        >>> summary, _ = bt.simulation.summarise(design, bt.simulation.replicate(design, 0, 1000))
        >>> summary[["estimator", "mse", "mse_se"]].round(4)
          estimator     mse  mse_se
        0     block  0.0041  0.0002
    """
    parts: Sequence[Any] = [results] if isinstance(results, np.ndarray) else results
    require_distinct_columns(design, names := names_in(parts))
    cells = (Terms(design, place, parts) for place in range(len(design.cells)))
    with ThreadPoolExecutor(threads) as pool:
        found = list(pool.map(summarise_cell, cells))
    settings = list(dict.fromkeys(key for cell in design.cells for key in cell.values))
    summary, contrasts = (pd.DataFrame([row for part in found for row in part[k]]) for k in (0, 1))
    if contrasts.empty:  # a file without a header could not be read
        columns = [f"{name}{end}" for name in contrasts_for(names) for end in ("", "_se")]
        contrasts = pd.DataFrame(columns=[*settings, "estimator", "versus", "scope", *columns])
    return summary[[*settings, *summary.columns.drop(settings)]], contrasts


def summarise_cell(terms: Terms) -> tuple[list[Row], list[Row]]:
    """Return a cell's summary rows, by estimator, and its contrasts, by pair of estimators."""
    design, means = terms.design, means_for(terms.names)
    moments = Moments.of(chunk["error"] for chunk in terms.in_chunks())
    totals, lacking = defaultdict[str, Total](Total), defaultdict[str, Any](int)
    for chunk in terms.in_chunks():
        for name, part in chunk.items():
            totals[name] = totals[name].plus(part)
            lacking[name] += undefined_in(design, part)
    values, squares = dict[Key, Floats](), defaultdict[Key, Any](int)
    for chunk in terms.in_chunks():
        found = measures(chunk["error"], moments)
        found |= {name: totals[name].mean_with_shares(chunk[name]) for name in means}
        for key, measure in measured(design, found):
            values[key] = measure.value
            squares[key] += measure.squared_error

    def columns(names: Sequence[str], *of: int) -> dict[str, Floats]:
        sign, found = 1 if of[0] <= of[-1] else -1, dict[str, Floats]()
        for name in names:
            key = (name, *sorted(of))
            found |= {name: sign * values[key] + 0.0, f"{name}_se": np.sqrt(squares[key])}
        return found

    summary: list[Row] = []
    contrasts: list[Row] = []
    settings = {key: as_label(value) for key, value in terms.cell.values.items()}
    for k, label in enumerate(design.labels):
        own = {"undefined": lacking["error"][k], **columns([*OF_ERRORS, *means], k)}
        own |= {f"undefined_{name}": lacking[name][k] for name in means}
        labels = settings | {"estimator": label, "replications": terms.replications}
        warned = {"warned": totals["warned"].number[k, 0]} if "warned" in totals else {}
        summary += (row | warned for row in rows(labels, design, own))
    for (top, label), (bottom, other) in permutations(enumerate(design.labels), 2):
        labels = settings | {"estimator": label, "versus": other}
        contrasts += rows(labels, design, columns(contrasts_for(terms.names), top, bottom))
    return summary, contrasts


def as_label(setting: Any) -> Any:
    return np.asarray(setting).tolist() if hasattr(setting, "__array__") else setting


def undefined_in(design: Design, terms: Floats) -> Any:
    """Count the undefined terms in each row of the summary. A matrix counts once."""
    is_undefined = np.isnan(terms)
    if design.at is None:
        return is_undefined.any(axis=1, keepdims=True).sum(axis=-1)
    at_points = is_undefined.sum(axis=-1)
    return np.column_stack([at_points, at_points.sum(axis=1)])


def measured(design: Design, found: dict[str, Measure]) -> Iterator[tuple[Key, Measure]]:
    """Yield each measure of each estimator, and each contrast of an estimator with a later one."""
    if design.at is not None:
        found = {name: measure.with_integral() for name, measure in found.items()}
    elif design.compares_matrices:
        found = {name: measure.over_points() for name, measure in found.items()}
    for k in range(len(design.labels)):
        for name, own in found.items():
            yield (name, k), Measure(own.value[k], own.shares[k])
    for pair in combinations(range(len(design.labels)), 2):
        for name, own in found.items():
            if name in ("mse", "variance"):
                yield (f"log_{name}_ratio", *pair), log_ratio(own, *pair)
            else:
                yield (f"{name}_difference", *pair), difference(own, *pair)


def places(design: Design) -> list[Row]:
    """Return the labels of a measure's points: the whole, or each z and then the integral."""
    if design.at is None:
        return [{"scope": "whole"}]
    return [*({"scope": "point", "z": z} for z in design.at), {"scope": "integrated"}]


def rows(labels: Row, design: Design, columns: dict[str, Floats]) -> Iterator[Row]:
    for point, place in enumerate(places(design)):
        yield labels | place | {name: values[point] for name, values in columns.items()}
