"""The prices of a packaged panel, and what a reader must know of them."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from blocktau.checksums import checksum
from blocktau.storage import write_facts
from scripts.job import Job, running

SURVIVORS = "It holds only firms that survived, which makes a portfolio look safer than it was."


def read_huge(
    path: Path, calendar: str, first_day: str, last_day: str
) -> tuple[pd.DataFrame, dict[str, str]]:
    """The closes, and each stock's sector. The file has no dates: a row is an exchange session."""
    import exchange_calendars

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
    return prices.loc[:, np.nanmax(np.abs(np.diff(np.log(prices), axis=0)), axis=0) < largest_move]


def from_returns(path: Path) -> pd.DataFrame:
    """An index of each column's simple returns, which starts at 100 on the business day before."""
    returns = pd.read_parquet(path)
    start = pd.DataFrame(0.0, [returns.index[0] - pd.offsets.BDay()], returns.columns)
    growth = (1 + pd.concat([start, returns])).cumprod()
    return 100 * growth.rename_axis(index="date", columns=None)


def from_csv(path: Path) -> pd.DataFrame:
    """A column of ISO dates, and then a column of closes for each asset."""
    closes = pd.read_csv(path, index_col=0, parse_dates=True, float_precision="round_trip")
    return closes.rename_axis("date")


def in_any_layout(path: Path) -> pd.DataFrame:
    # Only such a panel loads the general reader, and so reruns when that changes.
    from blocktau.prices import read_prices

    return read_prices(path)


def without_filled_holidays(prices: pd.DataFrame) -> pd.DataFrame:
    return prices[~(prices == prices.shift()).all(axis=1)]


def read_panel(
    path: Path, layout: str, largest_move: float | None, **dates: Any
) -> tuple[pd.DataFrame, dict[str, Any]]:
    sectors = None
    if layout == "huge":
        everything, sectors = read_huge(path, **dates)
    else:
        everything = {"returns": from_returns, "csv": from_csv, "prices": in_any_layout}[layout](
            path
        )
    prices = without_filled_holidays(everything)
    caveats = []
    if repeated := len(everything) - len(prices):
        caveats.append(f"We drop {repeated} days that repeat the day before.")
    if largest_move:
        prices = without_jumps(prices, largest_move)
        caveats.append(
            f"It is not adjusted for splits, so of its {everything.shape[1]} stocks we keep the "
            f"{prices.shape[1]} whose daily log return stays under {largest_move:g} in size. That "
            "also drops real crashes, with hindsight."
        )
    groups = sectors and {ticker: sectors[ticker] for ticker in prices.columns}
    return prices, {"listed": everything.shape[1], "groups": groups, "caveat": " ".join(caveats)}


def verified(path: str, sha256: str) -> Path:
    if checksum(path) != sha256:
        raise ValueError(
            f"{path} does not have the SHA-256 that the config gives. Delete it to fetch it again."
        )
    return Path(path)


def packaged_groups(path: Path, tickers: pd.Index) -> dict[str, str]:
    """Read a CSV file whose first two columns are the ticker and its group."""
    groups = pd.read_csv(path, index_col=0, dtype=str, keep_default_na=False).iloc[:, 0]
    if len(missing := tickers.difference(groups.index)):
        raise ValueError(f"{path} gives no group for {missing[0]}.")
    return {ticker: groups[ticker] for ticker in tickers}


def write_panel(job: Job) -> None:
    origin = job.params.origin
    panel = verified(job.input.panel, origin["sha256"])
    prices, source = read_panel(panel, **job.params.panel)
    for path in job.input.groups:
        file = verified(path, origin["packaged_groups"]["sha256"])
        source["groups"] = packaged_groups(file, prices.columns)
    prices.to_parquet(job.output("prices"))
    source["caveat"] = (
        f"The panel is of {origin['about'] or 'stock prices'}. It comes in the package "
        f"{origin['package'].replace('==', ' ')}, under that package's licence: none is stated "
        f"for the data. {origin['caveat'] or SURVIVORS} {source['caveat']}"
    )
    known = {"kind": "panel", "failed": {}, "sha256": {"Price panel": origin["sha256"]}}
    write_facts(source | known, job.output("source"))


if __name__ == "__main__":
    with running(globals()) as job:
        write_panel(job)
