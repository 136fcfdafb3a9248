"""Finds the assets that cannot be fitted on a window, using only that window: no look-ahead."""

import numpy as np
import pandas as pd

# An asset with no price in this many last days of a window is taken as no longer traded.
RECENT_DAYS = 20


def unfittable_assets(window: pd.DataFrame, least_days: int) -> dict[str, str]:
    """Find the assets whose returns in a window do not allow a fit.

    Args:
        window: Returns, with a row for each day and a column for each asset.
        least_days: The least number of returns that an asset needs.

    Returns:
        The reason for each such asset: it has too few returns, none in the last 20 days, a price
        that does not move, or too few days in common with the others.

    Examples:
        >>> import pandas as pd, blocktau as bt
        >>> returns = pd.DataFrame({"A": [0.1, -0.1, 0.2], "cash": 0.0})
        >>> bt.risk.unfittable_assets(returns, 2)
        {'cash': 'its price does not move'}
    """
    least = min(least_days, len(window))
    present = window.notna()
    counts = present.sum()
    reasons = {}
    for asset, count, recent, moves in zip(
        window.columns, counts, present[-RECENT_DAYS:].any(), (window.abs() > 0).sum(), strict=True
    ):
        if count < least:
            reasons[asset] = f"{count} returns in the window, and {least} are needed"
        elif not recent:
            reasons[asset] = f"no price in the window's last {RECENT_DAYS} days"
        elif moves < 2:
            reasons[asset] = "its price does not move"
    return reasons | too_little_overlap(window.drop(columns=list(reasons)), least // 2)


def too_little_overlap(window: pd.DataFrame, least: int) -> dict[str, str]:
    """Choose assets to drop, each with its reason, until every pair has a defined tau.

    A pair needs `least` days in common, and a nonzero return of each asset on those days.
    """
    present, moves = window.notna().to_numpy(np.float32), (window.abs() > 0).to_numpy(np.float32)
    short = (present.T @ present < least) | (moves.T @ present < 1)
    short |= short.T
    reasons = {}
    while short.any():
        worst = np.lexsort((present.sum(axis=0), -short.sum(axis=0)))[0]
        reasons[window.columns[worst]] = f"too few days in common with {short[worst].sum()} others"
        short[worst] = short[:, worst] = False
    return reasons
