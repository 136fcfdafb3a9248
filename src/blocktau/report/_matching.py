"""Matches a user's groups and weights to the tickers of the prices."""

import re
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches
from pathlib import Path
from typing import Any

import pandas as pd

from blocktau._cash import is_cash
from blocktau.prices import read_groups, read_weights


def require_all(wanted: Iterable[str], known: Collection[str], problem: str) -> None:
    if missing := [ticker for ticker in wanted if ticker not in known]:
        spellings = {name.casefold(): name for name in known}
        close = get_close_matches(missing[0].casefold(), spellings, n=1, cutoff=0.7)
        more = f" and {len(missing) - 8} more" if len(missing) > 8 else ""
        hint = f" Is {missing[0]} the same as {spellings[close[0]]}?" if close else ""
        raise ValueError(f"{problem} {', '.join(missing[:8])}{more}.{hint}")


@contextmanager
def saying_where_settings_go(kind: str) -> Iterator[None]:
    """A reader names a setting as its own argument. Bare, a user would take it for the prices'."""
    try:
        yield
    except ValueError as error:
        if not (
            named := re.search(r"\b[Ss]et (\w+_column|header_row|sheet|encoding)\b", str(error))
        ):
            raise
        flag = f"--{kind}-{named[1]}".replace("_", "-")
        raise ValueError(
            f"{error} For this file, that is {flag}, or read_{kind}.{named[1]}."
        ) from None


def weights_for(path: Path | str, tickers: list[str], **settings: Any) -> dict[str, float]:
    """The weights that are not zero, in the order of the prices. Cash that has none comes last."""
    with saying_where_settings_go("weights"):
        weights = {t: w for t, w in read_weights(path, **settings).items() if w != 0}
    if not weights:
        raise ValueError(f"{path}: every weight is zero.")
    priced = {ticker: weights[ticker] for ticker in tickers if ticker in weights}
    needing_prices = [ticker for ticker in weights if not (priced and is_cash(ticker))]
    require_all(needing_prices, set(tickers), f"{path}: there are no prices for")
    return priced | weights


def groups_for(path: Path | str, prices: pd.DataFrame, **settings: Any) -> dict[str, str]:
    """The group of each column of prices or returns. A constant one is cash, and needs none."""
    with saying_where_settings_go("groups"):
        groups = read_groups(path, **settings)
    require_all(
        prices.columns[prices.max() > prices.min()], groups, f"{path}: there is no group for"
    )
    return {ticker: groups.get(ticker, "cash") for ticker in prices.columns}
