"""The result classes of `forecast` and `backtest`."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from blocktau._inputs import Columns
from blocktau.risk._alerts import forecast_alerts
from blocktau.risk._alerts.effect import largest_change
from blocktau.risk._arguments import check_horizon
from blocktau.risk._book.alert import Alert, Dismissed, warnings_in
from blocktau.risk._book.history import History
from blocktau.risk._book.holdings import Holdings
from blocktau.risk._elliptical.scale import stressed_correlation
from blocktau.risk._forecasters.protocol import LossDistribution, RiskDecomposition
from blocktau.risk._forecasters.schedule import Regrouping
from blocktau.risk._scenarios import replayed, rescaled, scaled_by, worst_periods

# An asset that is not held is fitted as a position of this share of the gross exposure.
NEGLIGIBLE = 1e-9


def no_alerts() -> pd.DataFrame:
    return Dismissed().table([])


def checked(forecast: "Forecast", more: Iterable[Alert] = ()) -> "Forecast":
    """Return a forecast with its alerts, or raise a `DataError` if one of them is serious."""
    holdings = forecast.holdings

    def change(other: History) -> float:
        # After a trade the tail was held fixed, so a new fit is the one to compare with.
        given = forecast._again(holdings) if holdings.history._is_revalued else forecast
        without_faults = forecast._again(replace(holdings, history=other))
        return largest_change(given.table.to_numpy(), without_faults.table.to_numpy())

    parts, least_alpha = forecast.risk_decomposition, min(forecast.alphas)
    alerts = forecast_alerts(holdings, parts, least_alpha, change, more)
    return replace(forecast, alerts=alerts, warnings=warnings_in(alerts))


@dataclass(frozen=True, repr=False, eq=False)
class Forecast:
    """The result of `forecast`. All its amounts are in the book's currency.

    Attributes:
        method: The name of the method.
        horizon: The number of days that the forecast covers.
        alphas: The probabilities of a loss above the VaR.
        loss_distribution: The `LossDistribution`, which gives the VaR at any other level too.
        risk_decomposition: The `RiskDecomposition` behind the contributions.
        warnings: The messages of the alerts that are a warning.
        alerts: What was corrected in the input, and what is doubtful but has little effect: a table
            with the columns `code`, `severity` ("warning" or "info") and `message`.
    """

    method: str
    horizon: int
    alphas: list[float]
    holdings: Holdings
    regrouping: Regrouping
    loss_distribution: LossDistribution
    risk_decomposition: RiskDecomposition
    warnings: list[str] = field(default_factory=list)
    alerts: pd.DataFrame = field(default_factory=no_alerts)
    # Makes the forecast of other holdings, with the same method and settings.
    _redo: Callable[[Holdings], "Forecast"] | None = None

    @property
    def as_of(self) -> Any:
        """The day of the last price used."""
        return self.holdings.history.as_of

    @property
    def amounts(self) -> "pd.Series[float]":
        """The amount held in each asset and in cash, in the book's currency."""
        return pd.Series(self.holdings.amounts, dtype=float, name="amount")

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
        before = self.risk_decomposition
        stressed = rescaled(
            self.loss_distribution, before, replace(before, correlation=matrix), self.horizon
        )
        return self.table_of(stressed._replace(centre=self.loss_distribution.centre))

    def replay(self, first: Any, last: Any, *, skip_unpriced: bool = False) -> float:
        """Compute what today's amounts would have lost in a past period, without any trade.

        Args:
            first: The day at whose close the period starts, such as "2020-02-19".
            last: The day at whose close it ends. A day without prices has the close before it.
            skip_unpriced: Whether to leave out an asset without prices then, and not refuse it.

        Returns:
            The loss, exchange rates included. A gain is negative.

        Raises:
            ValueError: If the period is not within the prices, or an asset had no price then.
        """
        return replayed(self.holdings.history, first, last, skip_unpriced)[0]

    def worst(self, days: int = 1, count: int = 5) -> pd.DataFrame:
        """Find the past periods in which today's amounts would have lost most.

        Args:
            days: The length of a period. A month has about 21 trading days.
            count: The number of periods. They do not overlap.

        Returns:
            A DataFrame with the closes `first` and `last` and the `loss`, worst first. `priced` is
            the share of the gross exposure that had prices then.
        """
        check_horizon(days, "days")
        return worst_periods(self.holdings.history, days, count)

    def what_if(self, trades: Any) -> "Forecast":
        """Forecast the risk after some trades, with the fitted tail held fixed.

        The scale of the loss changes by the same factor as sqrt(e' C e), so the effect of a small
        trade is what the `contributions` predict. A static method gives its forecast of the new
        amounts.

        Args:
            trades: The amounts to add, in the book's currency, given like `weights`. A sale is
                negative. An asset needs prices, but need not be held yet.

        Returns:
            The `Forecast` of the new amounts.

        Raises:
            DataError: If a fault in the prices matters to the new amounts.
            ValueError: If a traded asset has no prices.
        """
        history, added = self.holdings.history, self.holdings.traded(trades)
        held = dict(zip(history.assets, history.held[-1].tolist(), strict=True))
        before = held | self.holdings.cash
        after = before | {name: before.get(name, 0) + size for name, size in added.items()}
        # A static method averages blocks only if they fit the book, so the new book must decide.
        fit, is_static = self, self.risk_decomposition.fitted_day is not None
        if is_static or not all(map(before.get, added)):
            least = NEGLIGIBLE * sum(map(abs, [*before.values(), *added.values()]))
            weights = {name: size or least for name, size in after.items()}
            fit = self._again(self.holdings.with_sizes(weights=weights))
        fitted = fit.holdings.history
        old, new = (
            np.array([sizes.get(k, 0.0) for k in fitted.assets]) for sizes in (before, after)
        )
        unit = np.where(fitted.held[-1], fitted.held[-1], np.inf)
        parts, was = (scaled_by(fit.risk_decomposition, sizes / unit) for sizes in (new, old))
        distribution = self.loss_distribution
        if is_static:
            distribution, was = fit.loss_distribution, fit.risk_decomposition
        cash = {name: after[name] for name in fit.holdings.cash if after[name]}
        holdings = replace(fit.holdings, history=fitted.holding(new), cash=cash, origin=None)
        distribution = rescaled(distribution, was, parts, self.horizon)
        return checked(
            replace(
                fit, holdings=holdings, loss_distribution=distribution, risk_decomposition=parts
            )
        )

    @cached_property
    def change(self) -> pd.DataFrame:
        """The change of the VaR since the previous close, with a row for each alpha.

        `before` is the VaR as of that close, and `after` is today's. `market` is the change that
        the new prices make to the positions held then, and `trades` is the rest.
        """
        after = self.table["var"]
        then = [self._again(book).table["var"] for book in self.holdings.day_before()]
        before, untraded = then or (0 * after, 0 * after)
        steps = {"market": untraded - before, "trades": after - untraded}
        return pd.DataFrame({"before": before, **steps, "after": after})

    def _again(self, holdings: Holdings) -> "Forecast":
        if self._redo is None:
            raise ValueError("This needs a Forecast that `forecast` made.")
        return self._redo(holdings.latest)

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
        alerts: The alerts about the prices, as in a `Forecast`, and about the days tested.
    """

    daily: pd.DataFrame
    summary: pd.DataFrame
    alerts: pd.DataFrame = field(default_factory=no_alerts)

    def __repr__(self) -> str:
        shown = ["method", "alpha", "exceedances", "expected", "quantile_loss", "verdict"]
        table = self.summary[shown].to_string(index=False, float_format="{:.4g}".format)
        return "\n".join([table, *warnings_in(self.alerts)])
