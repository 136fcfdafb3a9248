"""The spans of days on which the paper's model is fitted, and on which it is tested."""

from typing import Any

import pandas as pd

from blocktau.risk import ESTIMATION_DAYS

LEAST_WINDOW_DAYS = 10
Window = list[str]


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
