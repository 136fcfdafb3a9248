"""The paper's portfolio, which holds the assets of one estimation window throughout."""

from typing import Any

import numpy as np
import pandas as pd

from blocktau._types import Floats
from blocktau.risk import PositionSizing
from blocktau.storage import read_facts


def sizing_in(weights: str, book: dict[str, Any]) -> PositionSizing:
    """Combine the stored weights with the settings that scale them."""
    return PositionSizing(
        read_facts(weights), book["portfolio_value"], weights_as=book["weights_as"]
    )


def amounts_in(assets: list[str], sizing: PositionSizing) -> Floats:
    """Equal weights spread the value over these assets. Given weights stay as given."""
    factor = sizing.factor
    if sizing.weights is None:
        return np.full(len(assets), factor / len(assets))
    return factor * np.array([sizing.weights[asset] for asset in assets])


def daily_losses(returns: pd.DataFrame, amounts: Floats) -> Floats:
    """An asset with no price that day neither gains nor loses."""
    return -returns.fillna(0).to_numpy() @ amounts
