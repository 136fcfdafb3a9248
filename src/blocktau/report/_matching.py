"""Matches a user's groups and weights to the tickers of the prices."""

from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from blocktau._cash import is_cash
from blocktau.prices import SettingNeeded, read_groups, read_weights


def require_all(wanted: Iterable[str], known: Collection[str], problem: str) -> None:
    if missing := [ticker for ticker in wanted if ticker not in known]:
        spellings = {name.casefold(): name for name in known}
        close = get_close_matches(missing[0].casefold(), spellings, n=1, cutoff=0.7)
        more = f" and {len(missing) - 8} more" if len(missing) > 8 else ""
        hint = f" Is {missing[0]} the same as {spellings[close[0]]}?" if close else ""
        raise ValueError(f"{problem} {', '.join(missing[:8])}{more}.{hint}")


@contextmanager
def saying_where_settings_go(kind: str) -> Iterator[None]:
    """Add the flag and config key of a weights or groups file to a `SettingNeeded` error.

    Otherwise a user would change the setting of the same name for the prices.
    """
    try:
        yield
    except SettingNeeded as error:
        flag, key = f"--{kind}-{error.setting}".replace("_", "-"), f"read_{kind}.{error.setting}"
        raise ValueError(f"{error} For this file, that is {flag}, or {key}.") from None


def weights_for(path: Path | str, tickers: list[str], **settings: Any) -> dict[str, float]:
    r"""Read a file of weights, and match it to the tickers of some prices.

    Args:
        path: The file.
        tickers: The assets that have prices.
        **settings: Keyword arguments for `blocktau.read_weights`.

    Returns:
        The weights that are not zero, in the order of `tickers`. Cash without prices comes last.

    Raises:
        ValueError: If every weight is zero, if a position other than cash has no prices, or if
            the file has several dates.

    Examples:
        >>> import blocktau as bt
        >>> from pathlib import Path
        >>> _ = Path("book.csv").write_text("ticker,weight\nB,40\nA,60")
        >>> bt.report.weights_for("book.csv", ["A", "B", "C"])
        {'A': 60.0, 'B': 40.0}
    """
    with saying_where_settings_go("weights"):
        weights = read_weights(path, **settings)
    if isinstance(weights, pd.DataFrame):
        raise ValueError(f"{path} has several dates. Give a book that changes to `blocktau risk`.")
    return matched(weights, tickers, path, "weight")


def matched(sizes: Any, tickers: list[str], path: Path | str, size: str) -> Any:
    """Keep the sizes that are ever held, in the order of `tickers` and with unpriced cash last."""
    if not (held := dict.fromkeys(ticker for ticker in sizes if np.any(sizes[ticker]))):
        raise ValueError(f"{path}: every {size} is zero.")
    priced = dict.fromkeys(ticker for ticker in tickers if ticker in held)
    needing_prices = [ticker for ticker in held if not (priced and is_cash(ticker))]
    require_all(needing_prices, set(tickers), f"{path}: there are no prices for")
    order = [*(priced | held)]
    return sizes[order] if isinstance(sizes, pd.DataFrame) else {k: sizes[k] for k in order}


def groups_for(path: Path | str, prices: pd.DataFrame, **settings: Any) -> dict[str, str]:
    r"""Read a file of groups, and match it to the columns of some prices or returns.

    Args:
        path: The file.
        prices: A table with a column for each asset.
        **settings: Keyword arguments for `blocktau.read_groups`.

    Returns:
        The group of each column. A constant column needs no group in the file, and is then "cash".

    Raises:
        ValueError: If a column that varies has no group.

    Examples:
        >>> import pandas as pd, blocktau as bt
        >>> from pathlib import Path
        >>> _ = Path("book.csv").write_text("ticker,group\nA,banks")
        >>> bt.report.groups_for("book.csv", pd.DataFrame({"A": [1, 2], "USD": [1, 1]}))
        {'A': 'banks', 'USD': 'cash'}
    """
    with saying_where_settings_go("groups"):
        groups = read_groups(path, **settings)
    require_all(
        prices.columns[prices.max() > prices.min()], groups, f"{path}: there is no group for"
    )
    return {ticker: groups.get(ticker, "cash") for ticker in prices.columns}
