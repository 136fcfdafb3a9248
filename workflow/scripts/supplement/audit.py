"""The audit of the assets held."""

import pandas as pd

from blocktau.risk import audit_prices
from blocktau.storage import write_facts, write_table
from scripts.job import running

if __name__ == "__main__":
    with running(globals()) as job:
        returns = pd.read_parquet(job.input.returns)
        prices = pd.read_parquet(job.input.prices).loc[: returns.index[-1]]
        assets, jumps, facts = audit_prices(prices, list(returns.columns), job.params.limits)
        write_table(assets, job.output("assets"))
        write_table(jumps, job.output("jumps"))
        write_facts(facts, job.output("facts"))
