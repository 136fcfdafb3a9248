"""Runs every part of the benchmark, and writes each measurement beside its target."""

from itertools import chain

import numpy as np
import pandas as pd

from benchmarks import extensions, limits, peers, reading, shards
from blocktau.kernels import instruction_set
from blocktau.report import cpu_name
from blocktau.storage import write_table
from scripts.job import running, tell
from scripts.progress import with_progress

COLUMNS = ["work", "measured", "unit", "bound", "target", "outcome", "note"]

if __name__ == "__main__":
    with running(globals()) as job:
        machine = {"cpu": cpu_name(), "instruction_set": instruction_set()}
        markets = dict(
            zip(job.params.markets, map(pd.read_parquet, job.input.returns), strict=True)
        )
        races = [peers.timed(*race) for race in peers.RACES.items()]
        races += [peers.on_real_returns(*market) for market in markets.items()]
        times = pd.DataFrame(chain.from_iterable(with_progress(races, "peers")))
        lead = pd.DataFrame(map(peers.lead_at, with_progress(peers.LENGTHS, "lengths")))
        choices = pd.DataFrame(limits.method_choices(np.random.default_rng(0)))
        found = chain(
            peers.targets(times, lead),
            limits.messy_over_clean(markets),
            limits.targets(choices),
            extensions.targets(),
            reading.targets(),
            shards.targets(),
        )
        targets = pd.DataFrame([one._asdict() | {"outcome": one.outcome} for one in found])[COLUMNS]
        tables = {"times": times, "lead": lead, "choices": choices, "targets": targets}
        for name, table in tables.items():
            write_table(table.assign(**machine), job.output(name))
        shown = targets.to_string(index=False, float_format="{:.3g}".format)
        for line in [*machine.values(), *shown.splitlines()]:
            tell(line)
