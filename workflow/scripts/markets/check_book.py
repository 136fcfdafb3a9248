"""Refuses a user's prices or weights if a fault in them would move the study's VaRs."""

from typing import Any

import pandas as pd

from blocktau.risk import PositionSizing, assess
from blocktau.storage import read_facts, write_table
from scripts.job import running


def book_of(inputs: Any, value: float | None) -> tuple[pd.DataFrame, PositionSizing]:
    """Return a market's prices, with every currency that is known, and its positions."""
    prices = pd.read_parquet(inputs.prices)
    if not inputs.weights:
        return prices, PositionSizing(None, value)
    units = read_facts(inputs.units)
    prices.attrs["currencies"] = units["currencies"] | prices.attrs.get("currencies", {})
    return prices, PositionSizing(read_facts(inputs.weights), value, weights_as=units["weights_as"])


if __name__ == "__main__":
    with running(globals()) as job:
        book, backtest = job.params.book, read_facts(job.input.windows)["backtest"]
        # The checks come with an assessment, and this is the quickest that has a tail to distort.
        assessment = assess(
            *book_of(job.input, book["portfolio_value"]),
            None,
            method="filtered_historical",
            rivals=False,
            horizon=1,
            as_of=book["as_of"],
            span=(backtest["first"], backtest["last"]),
            **job.params.risk,
        )
        alerts = assessment.tables["alerts"]
        write_table(
            alerts[~alerts["code"].isin(["backtest_failed", "basel_zone"])], job.output("alerts")
        )
