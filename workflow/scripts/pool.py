"""Pools the batches of one Monte Carlo table."""

import pandas as pd

from blocktau.storage import read_table, write_table
from scripts.batches import pooled
from scripts.job import running

if __name__ == "__main__":
    with running(globals()) as job:
        batches = pd.concat(map(read_table, job.input.batches), ignore_index=True)
        table = pooled(batches)
        if job.params.is_calibration:
            from scripts.calibration.measure import judged_together

            table = table.assign(**judged_together(batches))
        write_table(table, job.output("table"))
