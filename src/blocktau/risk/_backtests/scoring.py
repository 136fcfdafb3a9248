"""Scores each method's forecasts against the losses that followed."""

from collections.abc import Mapping
from enum import StrEnum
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
from blocktau.risk._backtests.exceedances import binomial_test, runs_test

BASEL_ALPHA, BASEL_DAYS = 0.01, 250
# A Bonferroni correction: the three tests together reject a correct method at most 5% of the time.
LEVEL = 0.05 / 3
# A backtest needs this many expected exceedances to pass, as many as Basel's 250 days at 1%.
LEAST_EXPECTED = BASEL_ALPHA * BASEL_DAYS
# The columns of the tables of scores, which a book without a day to test has too.
SCORES = [
    *("days", "mean_var", "exceedances", "expected", "kupiec_p", "independence_p"),
    *("conditional_coverage_p", "quantile_loss", "basel"),
]
COMPARISONS = [
    "shortfall_ratio",
    "shortfall_p",
    "loss_ratio",
    "loss_p",
    "verdict",
    "count_p",
    "runs_p",
]


class Failure(StrEnum):
    """The ways in which a method can fail its backtest. A verdict is "failed: " and one of them."""

    TOO_OFTEN = "exceeded too often"
    TOO_SELDOM = "exceeded too seldom"
    IN_RUNS = "exceeded in runs"
    SHORTFALL = "shortfall too low"


def score(days: pd.DataFrame, alpha: float, horizon: int = 1) -> dict[str, Any]:
    """Count, test and score the exceedances of one method at one level.

    Multi-day losses overlap, so the likelihood-ratio tests use only every `horizon`-th day.
    """
    days = days.dropna(subset=["loss", "var"])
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


def rank_forecasts(forecasts: pd.DataFrame) -> pd.DataFrame:
    """Rank methods by their quantile loss, among those that are refitted equally often.

    Args:
        forecasts: A table of one-day forecasts, with the columns method, refit, alpha, var and
            loss.

    Returns:
        A row for each level, `refit` and method, with its counts, tests and `rank`.

    Examples:
        >>> import numpy as np, pandas as pd, blocktau as bt
        >>> daily = pd.DataFrame({"loss": np.random.default_rng(0).standard_normal(500)})
        >>> daily = daily.assign(method="normal", alpha=0.05, var=1.645, es=2.063, refit="never")
        >>> bt.risk.rank_forecasts(daily)[["method", "exceedances", "rank"]]
           method  exceedances  rank
        0  normal           22     1
    """
    keys = ["alpha", "refit", "method"]
    rows = [
        dict(zip(keys, key, strict=True)) | score(days, days["alpha"].iloc[0])
        for key, days in forecasts.groupby(keys)
    ]
    table = pd.DataFrame(rows, columns=[*keys, *SCORES]).astype({"quantile_loss": float})
    table["rank"] = table.groupby(keys[:2])["quantile_loss"].rank(method="min").astype(int)
    return table.sort_values([*keys[:2], "rank"])


def score_forecasts(daily: pd.DataFrame, horizon: int) -> pd.DataFrame:
    """Test and score daily forecasts, as `backtest` does for its summary.

    A method fails if its number of exceedances is wrong (`binomial_test`), if they come in runs
    (`runs_test`), or if their losses exceed the shortfall (`shortfall_test`). Each test
    rejects below 0.05 / 3.

    Args:
        daily: A table with the columns method, alpha, var, es and loss, and the days of each method
            and level in order. A day without a loss or a VaR is skipped.
        horizon: The number of days in each loss. The three tests allow for their overlap.

    Returns:
        A row for each method and level. It has the counts `days`, `exceedances` and `expected`,
        the three p-values `count_p`, `runs_p` and `shortfall_p`, the `quantile_loss`, and a
        `verdict`. `loss_ratio` is the quantile loss over the first method's, and `loss_p` tests
        whether the two differ. Kupiec's and Christoffersen's p-values are given for comparison.

    Examples:
        >>> import numpy as np, pandas as pd, blocktau as bt
        >>> daily = pd.DataFrame({"loss": np.random.default_rng(0).standard_normal(500)})
        >>> daily = daily.assign(method="normal", alpha=0.05, var=1.645, es=2.063)
        >>> bt.risk.score_forecasts(daily, 1)[["exceedances", "expected", "verdict"]]
           exceedances  expected verdict
        0           22      25.0  passed
    """
    rows, firsts = [], dict[Any, Any]()
    for (method, _), days in daily.groupby(["method", "alpha"], sort=False):
        alpha = float(days["alpha"].iloc[0])
        loss, var, es = days[["loss", "var", "es"]].to_numpy().T
        row = {"method": method, "alpha": alpha} | score(days, alpha, horizon)
        first_var, first_loss = firsts.setdefault(alpha, (var, row["quantile_loss"]))
        beyond = (loss > var) & (es > 0)
        row |= {
            "shortfall_ratio": np.mean(loss[beyond] / es[beyond]) if beyond.any() else np.nan,
            "shortfall_p": shortfall_test(loss, var, es, horizon=horizon).pvalue,
            "loss_ratio": row["quantile_loss"] / first_loss if first_loss else np.nan,
            "loss_p": diebold_mariano(loss, var, first_var, alpha, horizon=horizon).pvalue,
        }
        exceeded = (loss > var)[~np.isnan(loss + var)]
        exact = {"count_p": np.nan, "runs_p": np.nan}
        if len(exceeded) >= 2:
            exact["count_p"] = binomial_test(exceeded, alpha, horizon=horizon).pvalue
            exact["runs_p"] = runs_test(exceeded, horizon=horizon).pvalue
        rows.append(row | {"verdict": verdict(row | exact, horizon)} | exact)
    return pd.DataFrame(rows, columns=["method", "alpha", *SCORES, *COMPARISONS])


def failure(row: Mapping[Any, Any]) -> Failure | None:
    """Return the failure found by the first test that rejects a summary row, or None."""
    if row["mean_var"] == row["quantile_loss"] == 0:
        return None
    if row["count_p"] < LEVEL:
        return Failure.TOO_OFTEN if row["exceedances"] > row["expected"] else Failure.TOO_SELDOM
    if row["runs_p"] < LEVEL:
        return Failure.IN_RUNS
    return Failure.SHORTFALL if row["shortfall_p"] < LEVEL else None


def verdict(row: dict[str, Any], horizon: int) -> str:
    if cause := failure(row):
        return f"failed: {cause}"
    if row["mean_var"] == row["quantile_loss"] == 0:
        return "no risk to test"
    return "passed" if row["expected"] / horizon >= LEAST_EXPECTED else "too few days to tell"
