"""The result classes of `forecast` and `backtest`."""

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
    """The result of `forecast`. All its amounts are in the units of the weights.

    Attributes:
        method: The name of the method.
        horizon: The number of days that the forecast covers.
        alphas: The probabilities of a loss above the VaR.
        loss_distribution: The `LossDistribution`, which gives the VaR at any other level too.
        risk_decomposition: The `RiskDecomposition` behind the contributions.
        warnings: Sentences on what to check before trusting the forecast.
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
        """The VaR (`var`) and the expected shortfall (`es`), with a row for each alpha."""
        return self.table_of(self.loss_distribution)

    @cached_property
    def contributions(self) -> pd.DataFrame:
        """Each asset's contribution to the VaR, with a column for each alpha.

        They follow Euler's rule, so a column sums to its VaR. A hedge's contribution is negative.
        """
        parts = [
            self.risk_decomposition.contributions(var, self.horizon) for var in self.table["var"]
        ]
        held = pd.DataFrame(np.transpose(parts), self.holdings.history.assets, self.table.index)
        return held.reindex(self.holdings.listed, fill_value=0.0) + 0.0

    @property
    def groups(self) -> "pd.Series[Any]":
        """The group of each asset held. If there are no groups, each asset is its own."""
        assets, labels = self.holdings.history.assets, self.regrouping.on(self.holdings.history)
        return pd.Series(list(assets) if labels is None else labels, assets, name="group")

    @property
    def group_contributions(self) -> pd.DataFrame:
        """The sum of the contributions in each group, with a column for each alpha."""
        groups = self.groups
        return self.contributions.loc[groups.index].groupby(groups, sort=False).sum()

    @property
    def correlation(self) -> pd.DataFrame:
        """The correlation matrix of the assets held."""
        assets = self.holdings.history.assets
        return pd.DataFrame(self.risk_decomposition.correlation, assets, assets, copy=True)

    def stressed(self, correlation: Any) -> pd.DataFrame:
        """Compute `table` under other correlations, with the same volatilities and tail.

        Args:
            correlation: One correlation for every pair, or a matrix such as a changed copy of
                `correlation`.

        Returns:
            A DataFrame like `table`.

        Raises:
            ValueError: If the correlations are impossible, or do not match the assets.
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
        # A perfect hedge has no losses from which to estimate a tail, so Student's t is used.
        return self.table_of(LossDistribution(self.horizon**0.5 * scale, student))

    @with_former_keywords
    def table_of(self, loss_distribution: LossDistribution) -> pd.DataFrame:
        """Compute `table` for another distribution of the loss.

        Args:
            loss_distribution: The distribution.

        Returns:
            A DataFrame like `table`.
        """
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
    """The result of `backtest`.

    Attributes:
        daily: A row for each day, method and level, with the columns date, method, alpha, var, es
            and loss.
        summary: A row for each method and level, as `score_forecasts` describes it.
    """

    daily: pd.DataFrame
    summary: pd.DataFrame

    def __repr__(self) -> str:
        shown = ["method", "alpha", "exceedances", "expected", "quantile_loss", "verdict"]
        return self.summary[shown].to_string(index=False, float_format="{:.4g}".format)
