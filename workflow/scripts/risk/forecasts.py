"""A VaR for each day of the backtest, from prices before that day alone."""

from collections.abc import Iterable
from dataclasses import dataclass

import pandas as pd

from blocktau._types import Floats
from blocktau.estimators import average_blocks, kendall_matrix
from blocktau.risk.methods import Forecast, averaged, baselines, elliptical
from blocktau.risk.portfolio import Portfolio, daily_losses
from blocktau.risk.universe import fittable
from blocktau.storage import read_facts
from blocktau.structure import groups_from_matrix
from scripts.job import running
from scripts.progress import with_progress
from scripts.risk.market import Market, cut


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
        plain = kendall_matrix(window)
        taus = averaged(plain, market.groups, self.estimators, self.seed)
        beside = (
            {} if self.given is None else {"block, found groups": average_blocks(plain, self.found)}
        )
        forecasts = [
            *elliptical(*held, taus | beside, generator),
            *elliptical(*held, taus, generator, repair=False),
        ]
        return by_day(market.window("backtest"), amounts, [*forecasts, *baselines(*held)])

    def quarter(self, days: pd.DataFrame) -> pd.DataFrame:
        """A fit on the days before, as many as the estimation window has."""
        returns, length = self.market.returns, self.market.windows["estimation"]["days"]
        window, _ = fittable(returns[returns.index < days.index[0]].iloc[-length:], self.least_days)
        plain, count = kendall_matrix(window), min(len(set(self.found.values())), window.shape[1])
        groups = self.given or groups_from_matrix(plain, count)
        amounts = self.portfolio.amounts(list(window.columns))
        held = window, amounts, self.forecast_alphas
        forecasts = elliptical(*held, averaged(plain, groups, self.estimators, self.seed))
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
            Market.read(job.input),
            *groups,
            Portfolio(read_facts(job.input.weights), job.params.portfolio_value),
            **job.params.settings,
        )
        backtest.run().to_parquet(job.output("forecasts"), index=False)
