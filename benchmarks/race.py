"""Runs every family of the benchmark, and writes each measurement beside its target."""

import sys

import pandas as pd

from benchmarks.families import Benchmark
from blocktau._typesetting import cpu_name
from blocktau.kernels import instruction_set
from blocktau.storage import write_table
from scripts.job import running, tell

COLUMNS = ["work", "measured", "unit", "bound", "target", "outcome", "note"]

if __name__ == "__main__":
    console = sys.stderr  # within the job, that is the log
    with running(globals()) as job:
        machine = {"cpu": cpu_name(), "instruction_set": instruction_set()}
        returns = map(pd.read_parquet, job.input.returns)
        benchmark = Benchmark(dict(zip(job.params.markets, returns, strict=True)), console)
        found = benchmark.run([*benchmark.families])
        targets = pd.DataFrame([one._asdict() | {"outcome": one.outcome} for one in found])[COLUMNS]
        for name, table in (benchmark.tables | {"targets": targets}).items():
            write_table(table.assign(**machine), job.output(name))
        shown = targets.to_string(index=False, float_format="{:.3g}".format)
        for line in [*machine.values(), *shown.splitlines()]:
            tell(line)
