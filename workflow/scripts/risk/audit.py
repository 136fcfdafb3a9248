"""The audit of the assets held."""

import pandas as pd

from blocktau.prices.audit import describe_asset, jumps, overview
from blocktau.storage import write_facts, write_table
from scripts.job import running

if __name__ == "__main__":
    with running(globals()) as job:
        prices, limits = pd.read_parquet(job.input.prices), job.params.limits
        held = pd.read_parquet(job.input.returns).columns
        unheld, prices = prices.columns.drop(held), prices[held].dropna(how="all")
        assets = pd.DataFrame(describe_asset(ticker, prices[ticker]) for ticker in held)
        write_table(assets, job.output("assets"))
        write_table(jumps(prices, limits["jump"]), job.output("jumps"))
        write_facts(overview(prices, assets, limits) | {"not_held": unheld}, job.output("facts"))
