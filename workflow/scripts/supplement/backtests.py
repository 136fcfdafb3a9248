"""The scores of each method."""

import pandas as pd

from blocktau.risk import rank_forecasts
from blocktau.storage import write_table
from scripts.job import running

if __name__ == "__main__":
    with running(globals()) as job:
        write_table(rank_forecasts(pd.read_parquet(job.input.forecasts)), job.output("table"))
