"""Turns an experiment's shards into tidy tables."""

import warnings
from dataclasses import asdict, replace
from typing import Any

import numpy as np
import pandas as pd

from blocktau.simulation import Design, repeat, summarise
from blocktau.storage import write_facts, write_table
from plan.places import placeless
from scripts.job import running
from scripts.simulation.stored import load_shards, text_settings, values_of


def describe(design: Design, replications: int) -> dict[str, Any]:
    left_out = [(cell.values, cell.refusal) for cell in design.all_cells]
    return placeless(asdict(design)) | {
        "replications": replications,
        "true_tau": design.cells[0].traits.true_tau,
        "theory": design.cells[0].traits.theory,
        "compares_matrices": design.compares_matrices,
        "nominal_level": design.nominal_level,
        "text_settings": text_settings(design),
        "cells": len(design.cells),
        "left_out": [{"cell": cell, "reason": reason} for cell, reason in left_out if reason],
    }


def measures_in(summary: pd.DataFrame) -> list[str]:
    """List the measures that get a figure."""
    later = summary.loc[:, "mse_se":].columns[1:]
    return ["mse", "bias", *(name for name in later if f"{name}_se" in later)]


def with_pvalues(design: Design, shards: list[Any]) -> list[str]:
    """List the estimators that reject by a p-value, and not by their interval."""
    given = [shard["pvalue"] for shard in shards if "pvalue" in shard.dtype.names]
    return [
        label
        for place, label in enumerate(design.labels)
        if not all(np.isnan(pvalues[:, place]).all() for pvalues in given)
    ]


def first_warnings(design: Design, shards: list[Any]) -> dict[str, str]:
    """Return each estimator's first warning, by repeating the replication that gave it."""
    if not any("(warned)" in shard.dtype.names for shard in shards):
        return {}
    found = {}
    for label, warned in zip(
        design.labels, values_of(shards, "(warned)").swapaxes(0, 1), strict=True
    ):
        for cell, replication in np.argwhere(warned == 1)[:1].tolist():
            alone = replace(design, estimators={label: design.named[label]})
            with warnings.catch_warnings(record=True, action="always") as given:
                repeat(alone, cell, replication)
            found[label] = f"{given[-1].category.__name__}: {given[-1].message}" if given else ""
    return found


if __name__ == "__main__":
    with running(globals()) as job:
        design = Design(**job.params.design)
        shards = load_shards(job.input.shards)
        summary, contrasts = summarise(design, shards, job.threads)
        write_table(summary, job.output("summary"))
        write_table(contrasts, job.output("contrasts"))
        facts = describe(design, sum(shard.shape[2] for shard in shards))
        facts["measures"] = measures_in(summary)
        facts["with_pvalues"] = with_pvalues(design, shards)
        facts["warnings"] = first_warnings(design, shards)
        write_facts(facts, job.output("design"))
