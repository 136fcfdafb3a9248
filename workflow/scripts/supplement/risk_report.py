"""The library's risk report on a market. Its backtests also rank the paper's estimators."""

import shutil
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

import pandas as pd

from blocktau.report import backtest_figure, write_assessment
from blocktau.risk import Assessment, PositionSizing, assess, audit_prices
from blocktau.storage import read_facts
from scripts.drawing.style import save
from scripts.job import Job, running, tell
from scripts.markets.check_book import book_of
from scripts.markets.data import MarketData
from scripts.supplement.forecasts import from_one_fit, quarterly_historical


def assessed(
    job: Job, prices: pd.DataFrame, sizing: PositionSizing, market: MarketData
) -> Assessment:
    """Walk each method forward, and add the forecasts that are fitted once, as in the paper."""
    risk, book, seed = job.params.risk, job.params.book, job.params.seed
    groups, backtest = read_facts(job.input.groups), market.windows["backtest"]
    # The paper's own estimator is backtested even if its tables leave it out.
    estimators = list(dict.fromkeys([*job.params.estimators, "block"]))
    walk = assess(
        prices,
        sizing,
        groups["given"],
        as_of=book["as_of"],
        span=(backtest["first"], backtest["last"]),
        more_methods=[*estimators, "Gaussian", "Ledoit-Wolf"],
        method=risk["headline"],
        alphas=risk["forecast_alphas"],
        horizon=risk["horizon_days"],
        least_days=risk["least_days"],
        dismiss=job.params.dismiss,
        seed=seed,
    )
    found = groups["found"] if groups["given"] else None
    once = from_one_fit(market, found, sizing, estimators, risk["forecast_alphas"], seed)
    return replace(walk, daily=pd.concat([once, quarterly_historical(walk.daily), walk.daily]))


if __name__ == "__main__":
    with running(globals()) as job, TemporaryDirectory() as folder:
        prices, sizing = book_of(job.input, job.params.book["portfolio_value"])
        market, source = MarketData.read(job.input), read_facts(job.input.source)
        assessment = assessed(job, prices, sizing, market)
        until_today = prices.loc[: market.returns.index[-1]]
        audit = audit_prices(until_today, list(market.returns.columns), job.params.audit)
        config = dict(job.params.items())
        given = {kind.title(): digest for kind, digest in config.pop("checksums").items() if digest}
        write_assessment(assessment, audit, folder, source, config, given | source["sha256"])
        figure = backtest_figure(assessment.tables["backtest_days"])
        save(figure, [Path(folder, "figures/backtest.png")])
        home = Path(job.declared[0]).parent
        for name, draft in zip(job.declared, job.outputs(), strict=True):
            shutil.copyfile(folder / Path(name).relative_to(home), draft)
        if source["kind"] == "file":
            for sentence in assessment.facts["warnings"]:
                tell(f"Warning: {sentence}")
