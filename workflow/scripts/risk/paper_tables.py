"""Lays the unrepaired estimates out as the paper's Tables 1 to 4: a column for each bandwidth.

Each output is named after the column of var_estimates.csv that it shows.
"""

import pandas as pd

from blocktau.storage import read_table, write_table
from scripts.job import running


def by_bandwidth(estimates: pd.DataFrame, quantity: str) -> pd.DataFrame:
    unrepaired = estimates[estimates["matrix"] == "unrepaired"]
    table = unrepaired.pivot_table(quantity, ["alpha", "estimator"], "bandwidth", sort=False)
    return table.add_prefix("h=").reset_index()


if __name__ == "__main__":
    with running(globals()) as job:
        estimates = read_table(job.input.estimates)
        for quantity, _ in job.declared.items():
            write_table(by_bandwidth(estimates, quantity), job.output(quantity))
