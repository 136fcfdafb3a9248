"""The default panel: gives it dates, and drops the stocks whose splits it does not adjust for."""

from pathlib import Path

import exchange_calendars
import numpy as np
import pandas as pd

from blocktau.storage import write_facts
from plan.receipts import checksum
from scripts.job import running

CAVEAT = (
    "These are S&P 500 closes from the huge project. They hold survivors only, and stocks with a "
    "split or a crash were dropped with hindsight. Both make the portfolio look safer than it was."
)


def read_panel(
    path: Path, calendar: str, first_day: str, last_day: str
) -> tuple[pd.DataFrame, dict[str, str]]:
    """The closes, and each stock's sector. The file has no dates: a row is an exchange session."""
    with np.load(path, allow_pickle=False) as panel:
        closes, info = panel["data"], np.char.strip(panel["info"].astype(str), '"')
    sessions = exchange_calendars.get_calendar(calendar, start=first_day, end=last_day).sessions
    if len(sessions) != len(closes):
        raise ValueError(
            f"The panel has {len(closes)} rows, but its dates {len(sessions)} sessions."
        )
    tickers, sectors = info[:, 0].tolist(), info[:, 1].tolist()
    dates = pd.DatetimeIndex(sessions.to_numpy(), name="date")
    return pd.DataFrame(closes, dates, tickers), dict(zip(tickers, sectors, strict=True))


def without_jumps(prices: pd.DataFrame, largest_move: float) -> pd.DataFrame:
    return prices.loc[:, np.abs(np.diff(np.log(prices), axis=0)).max(axis=0) < largest_move]


if __name__ == "__main__":
    with running(globals()) as job:
        if checksum(job.input.panel) != job.params.sha256:
            raise ValueError(
                f"{job.input.panel} does not have the SHA-256 that the config expects. Delete it "
                "to fetch it again."
            )
        settings = dict(job.params.panel)
        largest_move = settings.pop("largest_move")
        everything, sectors = read_panel(job.input.panel, **settings)
        prices = without_jumps(everything, largest_move)
        prices.to_parquet(job.output("prices"))
        source = {
            "kind": "panel",
            "listed": everything.shape[1],
            "largest_move": largest_move,
            "groups": {ticker: sectors[ticker] for ticker in prices.columns},
            "caveat": CAVEAT,
            "failed": {},
            "sha256": {"Price panel": job.params.sha256},
        }
        write_facts(source, job.output("source"))
