"""The assets that the estimation window can fit, and the group of each."""

import pandas as pd

from scripts.job import running
from scripts.risk.market import cut
from scripts.risk.universe import fittable
from scripts.storage import read_facts, write_facts

if __name__ == "__main__":
    with running(globals()) as job:
        window = cut(
            pd.read_parquet(job.input.returns), read_facts(job.input.windows)["estimation"]
        )
        window, left_out = fittable(window, job.params.least_days)
        given = read_facts(job.input.source)["groups"]
        groups = {asset: given[asset] for asset in window}
        write_facts({"groups": groups, "left_out": left_out}, job.output("groups"))
