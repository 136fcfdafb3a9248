"""A VaR for each day of the backtest, from prices before that day alone."""

from collections.abc import Iterable
from dataclasses import dataclass

import pandas as pd

from blocktau._types import Floats
from scripts.job import running
from scripts.progress import with_progress
from scripts.risk.forecasters import Forecast, baselines, elliptical
from scripts.risk.groups import groups_of
from scripts.risk.market import Market, cut
from scripts.risk.portfolio import Portfolio, daily_losses
from scripts.risk.universe import fittable
from scripts.storage import read_facts


@dataclass(frozen=True)
class Backtest:
    market: Market
    given: dict[str, str] | None
    found: dict[str, str]
    portfolio: Portfolio
    estimators: list[str]
    forecast_alphas: list[float]
    least_days: int
    seed: int

    def fixed(self) -> pd.DataFrame:
        """The paper's way: one fit serves the whole backtest."""
        market = self.market
        window, generator = market.window("estimation"), market.window("generator")
        amounts = self.portfolio.amounts(list(window.columns))
        held = window, amounts, self.forecast_alphas
        variants = [(name, name, market.groups, True) for name in self.estimators]
        if self.given is not None:
            variants.append(("block, found groups", "block", self.found, False))
        forecasts = [
            forecast
            for name, averaging, groups, both in variants
            for forecast in elliptical(
                *held,
                name=name,
                averaging=averaging,
                groups=groups,
                seed=self.seed,
                generator=generator,
                unrepaired_too=both,
            )
        ]
        return by_day(market.window("backtest"), amounts, [*forecasts, *baselines(*held)])

    def quarter(self, days: pd.DataFrame) -> pd.DataFrame:
        """A fit on the days before, as many as the estimation window has."""
        returns, length = self.market.returns, self.market.windows["estimation"]["days"]
        window, _ = fittable(returns[returns.index < days.index[0]].iloc[-length:], self.least_days)
        groups = groups_of(window, self.given, len(set(self.found.values())))
        amounts = self.portfolio.amounts(list(window.columns))
        held = window, amounts, self.forecast_alphas
        forecasts = [
            forecast
            for name in self.estimators
            for forecast in elliptical(
                *held, name=name, averaging=name, groups=groups, seed=self.seed
            )
        ]
        return by_day(days[window.columns], amounts, [*forecasts, *baselines(*held)])

    def run(self) -> pd.DataFrame:
        days = cut(self.market.returns, self.market.windows["backtest"])
        quarters = [part for _, part in days.groupby(pd.DatetimeIndex(days.index).to_period("Q"))]
        quarterly = pd.concat(map(self.quarter, with_progress(quarters, "quarterly fits")))
        return pd.concat([self.fixed().assign(refit="never"), quarterly.assign(refit="quarterly")])


def by_day(days: pd.DataFrame, amounts: Floats, forecasts: Iterable[Forecast]) -> pd.DataFrame:
    losses = pd.DataFrame({"date": days.index, "loss": daily_losses(days, amounts)})
    return pd.DataFrame(forecasts).merge(losses, how="cross")


if __name__ == "__main__":
    with running(globals()) as job:
        groups = read_facts(job.input.given), read_facts(job.input.groups)["found"]
        backtest = Backtest(
            Market.read(job.input), *groups, Portfolio.read(job), **job.params.settings
        )
        backtest.run().to_parquet(job.output("forecasts"), index=False)
