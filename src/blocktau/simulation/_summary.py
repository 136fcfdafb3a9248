"""Turns an experiment's shards into tidy tables."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from itertools import combinations, permutations
from typing import Any

import numpy as np
import pandas as pd

from blocktau._types import Floats
from blocktau.simulation._cell import Cell
from blocktau.simulation._design import Design
from blocktau.simulation._errors import Errors, cell_errors
from blocktau.simulation._performance import Measure, Moments, difference, log_ratio, measures

Row = dict[str, Any]
# The name of a measure, and the places of its one or two estimators.
Key = tuple[Any, ...]
MEASURES = ("bias", "variance", "mse")
CONTRASTS = ("log_mse_ratio", "log_variance_ratio", "bias_difference")


def places(design: Design) -> list[Row]:
    """Return the labels of a measure's points: the whole, or each z and then the integral."""
    if design.at is None:
        return [{"scope": "whole"}]
    return [*({"scope": "point", "z": z} for z in design.at), {"scope": "integrated"}]


def rows(labels: Row, design: Design, columns: dict[str, Floats]) -> Iterator[Row]:
    for point, place in enumerate(places(design)):
        yield labels | place | {name: values[point] for name, values in columns.items()}


def measured(design: Design, errors: Floats, moments: Moments) -> Iterator[tuple[Key, Measure]]:
    """Yield each measure of each estimator, and each contrast of an estimator with a later one."""
    found = measures(errors, moments)
    if design.at is not None:
        found = {name: measure.with_integral() for name, measure in found.items()}
    for k in range(len(design.labels)):
        yield from (
            ((name, k), Measure(own.value[k], own.shares[k])) for name, own in found.items()
        )
    for pair in combinations(range(len(design.labels)), 2):
        for name in ("mse", "variance"):
            yield (f"log_{name}_ratio", *pair), log_ratio(found[name], *pair)
        yield ("bias_difference", *pair), difference(found["bias"], *pair)


def summarise_cell(design: Design, cell: Cell, errors: Errors) -> tuple[list[Row], list[Row]]:
    """Return a cell's summary rows, by estimator, and its contrasts, by pair of estimators."""
    moments, values, squares = Moments.of(errors.in_chunks()), {}, dict[Key, Any]()
    for chunk in errors.in_chunks():
        for key, measure in measured(design, chunk, moments):
            values[key], squares[key] = measure.value, squares.get(key, 0) + measure.squared_error
    undefined = errors.replications - moments.number.astype(int)
    if design.at is not None:
        undefined = np.column_stack([undefined, undefined.sum(axis=1)])

    def columns(names: tuple[str, ...], *of: int) -> dict[str, Floats]:
        sign, found = 1 if of[0] <= of[-1] else -1, dict[str, Floats]()
        for name in names:
            key = (name, *sorted(of))
            found |= {name: sign * values[key] + 0.0, f"{name}_se": np.sqrt(squares[key])}
        return found

    summary: list[Row] = []
    contrasts: list[Row] = []
    for k, name in enumerate(design.labels):
        labels = cell.values | {"estimator": name, "replications": errors.replications}
        summary += rows(labels, design, {"undefined": undefined[k], **columns(MEASURES, k)})
    for (top, name), (bottom, other) in permutations(enumerate(design.labels), 2):
        labels = cell.values | {"estimator": name, "versus": other}
        contrasts += rows(labels, design, columns(CONTRASTS, top, bottom))
    return summary, contrasts


def summarise(
    design: Design, shards: list[Floats], threads: int = 1
) -> tuple[pd.DataFrame, pd.DataFrame]:
    with ThreadPoolExecutor(threads) as pool:
        parts = [*pool.map(lambda one: summarise_cell(design, *one), cell_errors(design, shards))]
    settings = list(dict.fromkeys(key for cell in design.cells for key in cell.values))
    summary, contrasts = (pd.DataFrame([row for part in parts for row in part[k]]) for k in (0, 1))
    if contrasts.empty:  # a file without a header could not be read
        columns = [f"{name}{end}" for name in CONTRASTS for end in ("", "_se")]
        contrasts = pd.DataFrame(columns=[*settings, "estimator", "versus", "scope", *columns])
    return summary[[*settings, *summary.columns.drop(settings)]], contrasts
