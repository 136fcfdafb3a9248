"""Daily log returns, and the windows that the study cuts from them."""

import pandas as pd

from blocktau.prices.returns import log_returns, up_to
from blocktau.risk.windows import resolve_windows
from blocktau.storage import read_facts, write_facts
from scripts.job import running

if __name__ == "__main__":
    with running(globals()) as job:
        prices = up_to(pd.read_parquet(job.input.prices), job.params.as_of)
        weights = read_facts(job.input.weights)
        returns = log_returns(prices if weights is None else prices[[*weights]])
        write_facts(resolve_windows(returns.index, job.params.windows), job.output("windows"))
        returns.to_parquet(job.output("returns"))
