"""Scores each method's forecasts against the losses that followed."""

from typing import Any

import pandas as pd

from blocktau.risk.backtests import christoffersen, kupiec, quantile_loss, traffic_light

BASEL_ALPHA, BASEL_DAYS = 0.01, 250
KEYS = ["alpha", "refit", "method"]


def score(days: pd.DataFrame, alpha: float) -> dict[str, Any]:
    exceeded = (days["loss"] > days["var"]).to_numpy()
    count, n = int(exceeded.sum()), len(exceeded)
    scores = {
        "days": n,
        "mean_var": days["var"].mean(),
        "exceedances": count,
        "expected": alpha * n,
        "kupiec_p": kupiec(count, n, alpha).pvalue,
        "independence_p": christoffersen(exceeded).pvalue,
        "conditional_coverage_p": christoffersen(exceeded, alpha).pvalue,
        "quantile_loss": quantile_loss(days["loss"], days["var"], alpha),
        "basel": "",
    }
    if alpha == BASEL_ALPHA and n >= BASEL_DAYS:
        scores["basel"] = traffic_light(int(exceeded[-BASEL_DAYS:].sum()))
    return scores


def backtests(forecasts: pd.DataFrame) -> pd.DataFrame:
    """Ranked by quantile loss within each level and refit, which share their portfolio."""
    table = pd.DataFrame(
        dict(zip(KEYS, key, strict=True)) | score(days, days["alpha"].iloc[0])
        for key, days in forecasts.groupby(KEYS)
    )
    table["rank"] = table.groupby(KEYS[:2])["quantile_loss"].rank(method="min").astype(int)
    return table.sort_values([*KEYS[:2], "rank"])
