"""Reports the flaws in prices that could distort a VaR, without changing the prices."""

from typing import Any

import numpy as np
import pandas as pd

LIMITS = {"stale_days": 5, "jump": 0.25, "tie_share": 0.1}
SPLITS = np.array([1.5, 2, 3, 4, 5, 6, 7, 8, 10, 15, 20, 25, 50, 100])
# The tolerance allows for the ordinary return on the day of a split.
SPLIT_TOLERANCE = 0.05


def longest_stale_run(prices: np.ndarray) -> int:
    changes = np.flatnonzero(np.diff(prices, prepend=np.nan, append=np.nan) != 0)
    return int(np.diff(changes).max(initial=0))


def describe_asset(ticker: str, prices: pd.Series) -> dict[str, Any]:
    quoted = prices.dropna()
    if quoted.empty:
        return {"ticker": ticker, "days": 0, "gaps": 0, "longest_stale_run": 0, "tie_share": 0.0}
    returns = pd.Series(np.diff(np.log(quoted.to_numpy())))
    return {
        "ticker": ticker,
        "first": quoted.index[0],
        "last": quoted.index[-1],
        "days": len(quoted),
        "gaps": int(prices[quoted.index[0] : quoted.index[-1]].isna().sum()),
        "longest_stale_run": longest_stale_run(quoted.to_numpy()),
        "tie_share": returns.duplicated(keep=False).sum() / max(1, len(returns)),
    }


def split_like(move: float) -> str:
    """Return the split, such as "2 for 1", that matches this log return, or an empty string."""
    ratio = SPLITS[np.abs(np.log(SPLITS) - abs(move)).argmin()]
    if abs(np.log(ratio) - abs(move)) > SPLIT_TOLERANCE:
        return ""
    many, few = (3, 2) if ratio == 1.5 else (int(ratio), 1)
    return f"{many} for {few}" if move < 0 else f"{few} for {many}"


def jumps(prices: pd.DataFrame, size: float) -> pd.DataFrame:
    """Tabulate the log returns of at least `size` in absolute value.

    Likely splits come first, and then the others from the largest down.
    """
    before = prices.ffill().shift().to_numpy()
    moves = np.log(prices.to_numpy() / before)
    days, assets = np.nonzero(np.abs(moves) >= size)
    table = pd.DataFrame(
        {
            "ticker": prices.columns[assets],
            "date": prices.index[days],
            "before": before[days, assets],
            "after": prices.to_numpy()[days, assets],
            "looks_like_split": [split_like(move) for move in moves[days, assets]],
        }
    )
    return table.iloc[np.lexsort((-np.abs(moves[days, assets]), table["looks_like_split"] == ""))]


def overview(
    prices: pd.DataFrame, assets: pd.DataFrame, limits: dict[str, float]
) -> dict[str, Any]:
    def worst(column: str, least: float) -> list[list[Any]]:
        flagged = assets[assets[column] >= least].sort_values(
            column, ascending=False, kind="stable"
        )
        return flagged[["ticker", column]].to_numpy().tolist()

    days = prices.index
    return {
        "assets": prices.shape[1],
        "days": len(days),
        "first": days[0],
        "last": days[-1],
        "usual_step_days": pd.Series(days).diff().dt.days.median(),
        "late": assets.loc[assets["first"] > days[0], "ticker"].tolist(),
        "ended": assets.loc[assets["last"] < days[-1], "ticker"].tolist(),
        "gaps": worst("gaps", 1),
        "stale": worst("longest_stale_run", limits["stale_days"]),
        "ties": worst("tie_share", limits["tie_share"]),
        "limits": limits,
    }


def audit_prices(
    prices: pd.DataFrame, held: list[str], limits: dict[str, float] | None = None
) -> tuple[pd.DataFrame, pd.DataFrame, dict[str, Any]]:
    """Describe the gaps, stale prices, ties and jumps in prices, without changing them.

    Args:
        prices: Daily closing prices, as `read_prices` returns them.
        held: The assets to describe.
        limits: What is worth reporting: a price unchanged for `stale_days` (5), a log return of
            size `jump` (0.25), and a `tie_share` of equal returns (0.1).

    Returns:
        A table with a row for each asset, a table with a row for each jump, and a dictionary that
        sums them up.

    Examples:
        >>> import numpy as np, pandas as pd, blocktau as bt
        >>> steps = np.random.default_rng(0).normal(0, 0.01, (600, 2))
        >>> dates = pd.bdate_range("2022-01-03", periods=600)
        >>> prices = pd.DataFrame(100 * np.exp(steps.cumsum(axis=0)), dates, ["A", "B"])
        >>> prices.iloc[300:, 0] /= 2
        >>> bt.risk.audit_prices(prices, ["A", "B"])[1][["ticker", "date", "looks_like_split"]]
          ticker       date looks_like_split
        0      A 2023-02-27          2 for 1
    """
    limits = limits or LIMITS
    unheld, prices = prices.columns.drop(held), prices[held].dropna(how="all")
    assets = pd.DataFrame(describe_asset(ticker, prices[ticker]) for ticker in held)
    facts = overview(prices, assets, limits) | {"not_held": unheld}
    return assets, jumps(prices, limits["jump"]), facts
