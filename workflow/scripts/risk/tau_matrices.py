"""Each estimator's tau matrix on the estimation window."""

from typing import Any

import numpy as np

from blocktau.estimators import kendall_matrix
from scripts.job import running
from scripts.markets.data import MarketData

if __name__ == "__main__":
    with running(globals()) as job:
        market = MarketData.read(job.input)
        returns = market.window("estimation")
        taus: dict[str, Any] = {
            name: kendall_matrix(returns, market.groups, averaging=name, rng=job.params.seed)
            for name in job.params.estimators
        }
        np.savez(job.output("taus"), **taus)
