"""Scores each method's forecasts against the losses that followed."""

from typing import Any

import numpy as np
import pandas as pd

from blocktau.risk._backtests.coverage import (
    christoffersen,
    diebold_mariano,
    kupiec,
    quantile_loss,
    shortfall_test,
    traffic_light,
)

BASEL_ALPHA, BASEL_DAYS = 0.01, 250
# Three tests share a 5% chance of failing a method that is right.
LEVEL = 0.05 / 3
# Basel's least history expects so many losses beyond its VaR.
LEAST_EXPECTED = BASEL_ALPHA * BASEL_DAYS


def score(days: pd.DataFrame, alpha: float, horizon: int = 1) -> dict[str, Any]:
    """Losses over several days overlap, so the tests take only every `horizon`-th."""
    exceeded = (days["loss"] > days["var"]).to_numpy()
    count, n, apart = int(exceeded.sum()), len(exceeded), exceeded[::horizon]
    has_runs = len(apart) >= 2
    is_basel = alpha == BASEL_ALPHA and n >= BASEL_DAYS and horizon == 1
    return {
        "days": n,
        "mean_var": days["var"].mean(),
        "exceedances": count,
        "expected": alpha * n,
        "kupiec_p": kupiec(int(apart.sum()), len(apart), alpha).pvalue,
        "independence_p": christoffersen(apart).pvalue if has_runs else np.nan,
        "conditional_coverage_p": christoffersen(apart, alpha).pvalue if has_runs else np.nan,
        "quantile_loss": quantile_loss(days["loss"], days["var"], alpha),
        "basel": traffic_light(int(exceeded[-BASEL_DAYS:].sum())) if is_basel else "",
    }


def ranked(forecasts: pd.DataFrame) -> pd.DataFrame:
    """Each score, and a rank by quantile loss among the methods of one level and one `refit`."""
    keys = ["alpha", "refit", "method"]
    table = pd.DataFrame(
        dict(zip(keys, key, strict=True)) | score(days, days["alpha"].iloc[0])
        for key, days in forecasts.groupby(keys)
    )
    table["rank"] = table.groupby(keys[:2])["quantile_loss"].rank(method="min").astype(int)
    return table.sort_values([*keys[:2], "rank"])


def summary(daily: pd.DataFrame, horizon: int) -> pd.DataFrame:
    """Each score and a verdict. `loss_ratio` and `loss_p` compare a method with the first."""
    rows, firsts = [], dict[Any, Any]()
    for (method, _), days in daily.groupby(["method", "alpha"], sort=False):
        alpha = float(days["alpha"].iloc[0])
        loss, var, es = days[["loss", "var", "es"]].to_numpy().T
        row = {"method": method, "alpha": alpha} | score(days, alpha, horizon)
        first_var, first_loss = firsts.setdefault(alpha, (var, row["quantile_loss"]))
        beyond = (loss > var) & (es > 0)
        row |= {
            "shortfall_ratio": np.mean(loss[beyond] / es[beyond]) if beyond.any() else np.nan,
            "shortfall_p": shortfall_test(*(x[::horizon] for x in (loss, var, es))).pvalue,
            "loss_ratio": row["quantile_loss"] / first_loss if first_loss else np.nan,
            "loss_p": diebold_mariano(loss, var, first_var, alpha, horizon=horizon).pvalue,
        }
        rows.append(row | {"verdict": verdict(row, horizon)})
    return pd.DataFrame(rows)


def verdict(row: dict[str, Any], horizon: int) -> str:
    too_often = row["exceedances"] > row["expected"]
    if row["mean_var"] == row["quantile_loss"] == 0:
        return "no risk to test"
    if row["kupiec_p"] < LEVEL:
        return f"failed: exceeded too {'often' if too_often else 'seldom'}"
    if row["independence_p"] < LEVEL:
        return "failed: exceeded in runs"
    if row["shortfall_p"] < LEVEL:
        return "failed: shortfall too low"
    return "passed" if row["expected"] / horizon >= LEAST_EXPECTED else "too few days to tell"
