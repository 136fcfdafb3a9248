"""The paper's portfolio, which holds the assets of one estimation window throughout."""

import numpy as np
import pandas as pd

from blocktau._types import Floats

PAPERS_VALUE = 100


def amounts_in(assets: list[str], given: dict[str, float] | None, value: float | None) -> Floats:
    """Return the given amounts of these assets, or else spread the value equally over them."""
    if given is None:
        return np.full(len(assets), (PAPERS_VALUE if value is None else value) / len(assets))
    return np.array([given[asset] for asset in assets], dtype=float)


def daily_losses(returns: pd.DataFrame, amounts: Floats) -> Floats:
    """An asset with no price that day neither gains nor loses."""
    return -returns.fillna(0).to_numpy() @ amounts
