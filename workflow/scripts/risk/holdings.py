"""The groups and weights that the config names."""

import pandas as pd

from blocktau.prices.matching import grouped, held
from blocktau.storage import read_facts, write_facts
from scripts.job import require_unchanged, running

if __name__ == "__main__":
    with running(globals()) as job:
        files, prices = job.params.files, pd.read_parquet(job.input.prices)
        tickers = list(prices.columns)
        weights = held(files["weights"], tickers, job.params.decimal) if files["weights"] else None
        groups = read_facts(job.input.source)["groups"]
        if files["groups"]:
            groups = grouped(files["groups"], prices[list(weights or tickers)])
        for key, path in files.items():
            if path:
                require_unchanged(path, job.params.sha256[key])
        write_facts(weights, job.output("weights"))
        write_facts(groups, job.output("groups"))
