"""Daily log returns, and the windows that the study cuts from them."""

from typing import Any

import numpy as np
import pandas as pd

from blocktau.storage import read_facts, write_facts
from scripts.job import running

Window = list[str]
# Two years, as in the paper.
ESTIMATION_DAYS = 504
LEAST_WINDOW_DAYS = 10


def log_returns(prices: pd.DataFrame) -> pd.DataFrame:
    """A day without a price has no return, and the next return spans the gap."""
    logs: Any = np.log(prices.dropna(how="all"))
    return (logs - logs.ffill().shift()).iloc[1:]


def default_windows(dates: pd.Index, given: dict[str, Window | None]) -> dict[str, pd.Index]:
    """Estimate on the first two years, or the first half if that is shorter. Test on the rest."""
    spans = {name: pd.to_datetime(span) for name, span in given.items() if span}
    chosen = {name: dates[(dates >= s[0]) & (dates <= s[1])] for name, s in spans.items()}
    if "backtest" in chosen and len(chosen["backtest"]):
        first = dates[dates < chosen["backtest"][0]][-ESTIMATION_DAYS:]
    else:
        first = dates[: min(ESTIMATION_DAYS, len(dates) // 2)]
    estimation = chosen.setdefault("estimation", first)
    chosen.setdefault("generator", estimation)
    fitted = estimation.union(chosen["generator"])
    chosen.setdefault("backtest", dates[dates > fitted[-1]] if len(fitted) else dates)
    chosen.setdefault("heat_maps", dates)
    return chosen


def resolve_windows(dates: pd.Index, given: dict[str, Window | None]) -> dict[str, dict[str, Any]]:
    windows = default_windows(dates, given)
    for name, days in windows.items():
        if len(days) < LEAST_WINDOW_DAYS:
            span = f", from {dates[0]:%Y-%m-%d} to {dates[-1]:%Y-%m-%d}" if len(dates) else ""
            raise ValueError(
                f"The {name} window holds {len(days)} days, and needs {LEAST_WINDOW_DAYS}. The "
                f"prices give {len(dates)} days of returns{span}."
            )
    if windows["backtest"][0] <= max(windows["estimation"][-1], windows["generator"][-1]):
        raise ValueError("The backtest window must start after the windows that fit the model end.")
    return {name: {"first": d[0], "last": d[-1], "days": len(d)} for name, d in windows.items()}


if __name__ == "__main__":
    with running(globals()) as job:
        prices, weights = pd.read_parquet(job.input.prices), read_facts(job.input.weights)
        returns = log_returns(prices if weights is None else prices[[*weights]])
        write_facts(resolve_windows(returns.index, job.params.windows), job.output("windows"))
        returns.to_parquet(job.output("returns"))
