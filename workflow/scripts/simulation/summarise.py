"""Turns an experiment's shards into tidy tables."""

from collections.abc import Iterator
from dataclasses import asdict
from itertools import permutations
from typing import Any

import numpy as np
import pandas as pd

from blocktau._types import Floats
from blocktau.storage import write_facts, write_table
from scripts.job import running
from scripts.simulation.design import Cell, Design
from scripts.simulation.errors import cell_errors
from scripts.simulation.performance import Measure, difference, log_ratio, measures

Row = dict[str, Any]


def places(design: Design) -> list[Row]:
    """Return the labels of a measure's points: the whole, or each z and then the integral."""
    if design.at is None:
        return [{"scope": "whole"}]
    return [*({"scope": "point", "z": z} for z in design.at), {"scope": "integrated"}]


def rows(labels: Row, design: Design, columns: dict[str, Floats]) -> Iterator[Row]:
    for point, place in enumerate(places(design)):
        yield labels | place | {name: values[point] for name, values in columns.items()}


def with_errors(found: dict[str, Measure]) -> dict[str, Floats]:
    return {
        key: values
        for name, measure in found.items()
        for key, values in ((name, measure.value), (f"{name}_se", measure.se))
    }


def summarise_cell(design: Design, cell: Cell, errors: Floats) -> tuple[list[Row], list[Row]]:
    """Return a cell's summary rows, by estimator, and its contrasts, by pair of estimators."""
    found, undefined = measures(errors), np.isnan(errors).sum(axis=-1)
    if design.at is not None:
        found = {name: measure.with_integral() for name, measure in found.items()}
        undefined = np.column_stack([undefined, undefined.sum(axis=1)])
    columns = {"undefined": undefined, **with_errors(found)}

    summary: list[Row] = []
    contrasts: list[Row] = []
    for k, name in enumerate(design.estimators):
        labels = cell.values | {"estimator": name, "replications": errors.shape[-1]}
        summary += rows(labels, design, {key: values[k] for key, values in columns.items()})
    for (top, name), (bottom, other) in permutations(enumerate(design.estimators), 2):
        paired = {
            f"log_{key}_ratio": log_ratio(found[key], top, bottom) for key in ("mse", "variance")
        }
        paired["bias_difference"] = difference(found["bias"], top, bottom)
        labels = cell.values | {"estimator": name, "versus": other}
        contrasts += rows(labels, design, with_errors(paired))
    return summary, contrasts


def summarise(design: Design, shards: list[Floats]) -> tuple[pd.DataFrame, pd.DataFrame]:
    parts = [summarise_cell(design, cell, errors) for cell, errors in cell_errors(design, shards)]
    settings = list(dict.fromkeys(key for cell in design.cells for key in cell.values))
    summary, contrasts = (pd.DataFrame([row for part in parts for row in part[k]]) for k in (0, 1))
    return summary[[*settings, *summary.columns.drop(settings)]], contrasts


def describe(design: Design, replications: int) -> Row:
    left_out = [(cell.values, cell.refusal()) for cell in design.all_cells]
    return asdict(design) | {
        "replications": replications,
        "cells": len(design.cells),
        "left_out": [{"cell": cell, "reason": reason} for cell, reason in left_out if reason],
    }


if __name__ == "__main__":
    with running(globals()) as job:
        design = Design(**job.params.design)
        shards = [np.load(path, mmap_mode="r") for path in job.input.shards]
        summary, contrasts = summarise(design, shards)
        write_table(summary, job.output("summary"))
        write_table(contrasts, job.output("contrasts"))
        write_facts(describe(design, sum(shard.shape[2] for shard in shards)), job.output("design"))
