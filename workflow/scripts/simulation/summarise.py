"""Turns an experiment's shards into tidy tables."""

from dataclasses import asdict
from typing import Any

from blocktau.simulation import Design, summarise
from blocktau.storage import write_facts, write_table
from scripts.job import running
from scripts.simulation.stored import load_shards


def describe(design: Design, replications: int) -> dict[str, Any]:
    left_out = [(cell.values, cell.refusal) for cell in design.all_cells]
    return asdict(design) | {
        "replications": replications,
        "true_tau": design.cells[0].traits.true_tau,
        "theory": design.cells[0].traits.theory,
        "cells": len(design.cells),
        "left_out": [{"cell": cell, "reason": reason} for cell, reason in left_out if reason],
    }


if __name__ == "__main__":
    with running(globals()) as job:
        design = Design(**job.params.design)
        shards = load_shards(job.input.shards)
        summary, contrasts = summarise(design, shards, job.threads)
        write_table(summary, job.output("summary"))
        write_table(contrasts, job.output("contrasts"))
        write_facts(describe(design, sum(shard.shape[2] for shard in shards)), job.output("design"))
