"""From prices to returns."""

from typing import Any

import numpy as np
import pandas as pd


def log_returns(prices: pd.DataFrame) -> pd.DataFrame:
    """A day without a price has no return, and the next return spans the gap."""
    logs: Any = np.log(prices.dropna(how="all"))
    return (logs - logs.ffill().shift()).iloc[1:]
