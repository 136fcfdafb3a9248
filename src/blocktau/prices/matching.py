"""Matches a user's groups and weights to the tickers of the prices."""

from collections.abc import Collection, Iterable
from difflib import get_close_matches
from pathlib import Path

import pandas as pd

from blocktau.prices.holdings import read_groups, read_weights


def require_all(wanted: Iterable[str], known: Collection[str], problem: str) -> None:
    if missing := [ticker for ticker in wanted if ticker not in known]:
        spellings = {name.casefold(): name for name in known}
        close = get_close_matches(missing[0].casefold(), spellings, n=1, cutoff=0.7)
        more = f" and {len(missing) - 8} more" if len(missing) > 8 else ""
        hint = f" Is {missing[0]} the same as {spellings[close[0]]}?" if close else ""
        raise ValueError(f"{problem} {', '.join(missing[:8])}{more}.{hint}")


def held(path: Path, tickers: list[str], decimal: str | None) -> dict[str, float]:
    """The weights that are not zero, in the order of the prices."""
    weights = {t: w for t, w in read_weights(path, decimal=decimal).items() if w != 0}
    if not weights:
        raise ValueError(f"{path}: every weight is zero.")
    require_all(weights, set(tickers), f"{path}: there are no prices for")
    return {ticker: weights[ticker] for ticker in tickers if ticker in weights}


def grouped(path: Path, prices: pd.DataFrame) -> dict[str, str]:
    """The group of each column of prices or returns. A constant one is cash, and needs none."""
    groups = read_groups(path)
    require_all(
        prices.columns[prices.max() > prices.min()], groups, f"{path}: there is no group for"
    )
    return {ticker: groups.get(ticker, "cash") for ticker in prices.columns}
