"""How far the taus between groups lie from their block's mean, on the heat maps' window."""

from typing import Any

import numpy as np
import pandas as pd

from blocktau.estimators import kendall_matrix
from blocktau.storage import write_facts
from scripts.job import running
from scripts.markets.data import MarketData


def block_fit(returns: pd.DataFrame, groups: dict[str, str]) -> dict[str, Any]:
    labels = np.array([groups[asset] for asset in returns.columns])
    plain, averaged = (kendall_matrix(returns, given).to_numpy() for given in (None, groups))
    between = (labels[:, None] < labels) & np.isfinite(plain) & (averaged != 0)
    if not between.any():
        return {}
    taus, means = plain[between], averaged[between]
    return {
        "mean": taus.mean(),
        "scatter": (taus - means).std(),
        "ratio_percentiles": np.quantile(taus / means, (np.arange(100) + 0.5) / 100),
    }


if __name__ == "__main__":
    with running(globals()) as job:
        market = MarketData.read(job.input)
        write_facts(block_fit(market.window("heat_maps"), market.groups), job.output("facts"))
