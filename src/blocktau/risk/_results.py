"""What `forecast` and `backtest` give."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from blocktau._engine import Columns
from blocktau._released import with_former_keywords, with_former_members
from blocktau.risk._book.holdings import Holdings
from blocktau.risk._elliptical.scale import scale_of, stressed_correlation
from blocktau.risk._forecasters.protocol import LossDistribution, RiskDecomposition
from blocktau.risk._forecasters.schedule import Regrouping
from blocktau.risk._forecasters.tails import student


@with_former_members
@dataclass(frozen=True, repr=False, eq=False)
class Forecast:
    """A distribution of the coming loss, in the units of the weights.

    Attributes:
        warnings: Sentences on what to check before trusting it.
    """

    method: str
    horizon: int
    alphas: list[float]
    holdings: Holdings
    regrouping: Regrouping
    loss_distribution: LossDistribution
    risk_decomposition: RiskDecomposition
    warnings: list[str]

    @property
    def as_of(self) -> Any:
        """The day of the last price used."""
        return self.holdings.history.as_of

    @cached_property
    def table(self) -> pd.DataFrame:
        """`var` and `es`, for each alpha."""
        return self.table_of(self.loss_distribution)

    @cached_property
    def contributions(self) -> pd.DataFrame:
        """A row an asset and a column an alpha, which sums to its VaR. A hedge's is negative."""
        parts = [
            self.risk_decomposition.contributions(var, self.horizon) for var in self.table["var"]
        ]
        held = pd.DataFrame(np.transpose(parts), self.holdings.history.assets, self.table.index)
        return held.reindex(self.holdings.listed, fill_value=0.0) + 0.0

    @property
    def groups(self) -> "pd.Series[Any]":
        """Of the assets held. Without any, each asset is its own."""
        assets, labels = self.holdings.history.assets, self.regrouping.on(self.holdings.history)
        return pd.Series(list(assets) if labels is None else labels, assets, name="group")

    @property
    def group_contributions(self) -> pd.DataFrame:
        groups = self.groups
        return self.contributions.loc[groups.index].groupby(groups, sort=False).sum()

    @property
    def correlation(self) -> pd.DataFrame:
        """Of the assets held."""
        assets = self.holdings.history.assets
        return pd.DataFrame(self.risk_decomposition.correlation, assets, assets, copy=True)

    def stressed(self, correlation: Any) -> pd.DataFrame:
        """`table`, with the same volatilities and tail under another correlation.

        That is one number for every pair, or a matrix such as a changed copy of `.correlation`.
        """
        assets = self.holdings.history.assets
        matrix = stressed_correlation(correlation, Columns(len(assets), assets))
        scale, before = (
            scale_of(self.risk_decomposition.exposures, matrix),
            self.risk_decomposition.scale,
        )
        if before > 1e-6 * np.abs(self.risk_decomposition.exposures).sum():
            return self.table_of(
                self.loss_distribution._replace(scale=self.loss_distribution.scale * scale / before)
            )
        # A perfect hedge has shown no tail of its own.
        return self.table_of(LossDistribution(self.horizon**0.5 * scale, student))

    @with_former_keywords
    def table_of(self, loss_distribution: LossDistribution) -> pd.DataFrame:
        rows = [loss_distribution.var_and_es(alpha) for alpha in self.alphas]
        return pd.DataFrame(rows, pd.Index(self.alphas, name="alpha"), ["var", "es"]) + 0.0

    def __repr__(self) -> str:
        day = f"{self.as_of:%Y-%m-%d}" if isinstance(self.as_of, pd.Timestamp) else self.as_of
        head = f"Forecast(method={self.method!r}, as_of={day}, horizon={self.horizon})"
        table = self.table.to_string(
            float_format="{:,.4g}".format if self.table["es"].max() < 1000 else "{:,.0f}".format
        )
        return "\n".join([head, table, *self.warnings])


@dataclass(frozen=True, repr=False, eq=False)
class Backtest:
    """Forecasts beside the losses that followed.

    Attributes:
        daily: date, method, alpha, var, es, loss.
        summary: The counts, tests and verdict of each method and alpha.
    """

    daily: pd.DataFrame
    summary: pd.DataFrame

    def __repr__(self) -> str:
        shown = ["method", "alpha", "exceedances", "expected", "quantile_loss", "verdict"]
        return self.summary[shown].to_string(index=False, float_format="{:.4g}".format)
