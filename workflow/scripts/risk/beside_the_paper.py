"""Each value of the paper's four tables, with ours."""

import pandas as pd

from blocktau.storage import read_table, write_table
from scripts.job import running

KEYS = ["quantity", "alpha", "estimator", "bandwidth"]
WINDOWS = {1.0: "backtest", 2.0: "estimation"}


def beside(paper: pd.DataFrame, estimates: pd.DataFrame) -> pd.DataFrame:
    paper = paper[paper["estimator"] != "backtested"].rename(columns={"value": "paper"})
    paper["quantity"] += ("_" + paper["interval"].map(WINDOWS)).fillna("")
    ours = estimates[estimates["matrix"] == "unrepaired"].astype({"bandwidth": str})
    long = ours.melt(KEYS[1:], list(paper["quantity"].unique()), "quantity", "ours")
    return paper[[*KEYS, "paper"]].merge(long, on=KEYS)


if __name__ == "__main__":
    with running(globals()) as job:
        table = beside(read_table(job.input.paper), read_table(job.input.estimates))
        write_table(table, job.output("table"))
