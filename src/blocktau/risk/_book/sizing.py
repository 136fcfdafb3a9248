"""The amounts held in each asset."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from blocktau._types import Floats

PAPER_VALUE = 100


@dataclass(frozen=True)
class Portfolio:
    weights: dict[str, float] | None
    value: float | None

    @property
    def scaling(self) -> tuple[str, float]:
        """How the weights are read, and the factor that turns them into amounts."""
        if self.weights is None:
            return "equal", self.value or PAPER_VALUE
        if self.value is None:
            return "amounts", 1
        net, gross = sum(self.weights.values()), sum(map(abs, self.weights.values()))
        for whole in (1, 100):
            if abs(net / whole - 1) <= 0.01:
                return "shares", self.value / whole
        # Dividing by a net sum near zero would lever a hedged book without limit.
        return "gross", self.value / gross

    @property
    def by_name(self) -> dict[str, float] | None:
        """The amounts, where weights are given."""
        factor = self.scaling[1]
        return self.weights and {asset: factor * weight for asset, weight in self.weights.items()}

    def amounts(self, assets: list[str]) -> Floats:
        """Equal weights spread the value over the assets of a fit. Given ones stay as given."""
        factor = self.scaling[1]
        if self.weights is None:
            return np.full(len(assets), factor / len(assets))
        return factor * np.array([self.weights[asset] for asset in assets])


def daily_losses(returns: pd.DataFrame, amounts: Floats) -> Floats:
    """An asset with no price that day neither gains nor loses."""
    return -returns.fillna(0).to_numpy() @ amounts
