"""The daily log returns of the assets held, and the windows that the study cuts from them."""

import pandas as pd

from blocktau.risk import log_returns
from blocktau.storage import read_facts, write_facts
from scripts.job import running
from scripts.markets.windows import resolve_windows

if __name__ == "__main__":
    with running(globals()) as job:
        settings, prices = job.params.settings, pd.read_parquet(job.input.prices)
        weights = read_facts(job.input.weights) if job.input.weights else None
        held = prices if weights is None else prices.filter([*weights])
        returns = log_returns(held, as_of=settings["as_of"])
        write_facts(
            resolve_windows(returns.index, settings["windows"] or {}), job.output("windows")
        )
        returns.to_parquet(job.output("returns"))
