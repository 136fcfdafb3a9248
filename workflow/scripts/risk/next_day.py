"""The VaR and expected shortfall of the day after the last price."""

from typing import Any

import pandas as pd

from blocktau.estimators import kendall_matrix
from blocktau.risk.methods import averaged, baselines, elliptical
from blocktau.risk.portfolio import Portfolio
from blocktau.risk.universe import fittable
from blocktau.risk.windows import ESTIMATION_DAYS
from blocktau.storage import read_facts, write_facts, write_table
from scripts.job import running
from scripts.risk.groups import groups_of


def next_day(
    returns: pd.DataFrame,
    given: dict[str, str] | None,
    portfolio: Portfolio,
    *,
    headline: str,
    estimators: list[str],
    forecast_alphas: list[float],
    least_days: int,
    seed: int,
) -> tuple[pd.DataFrame, dict[str, Any]]:
    """Every method's forecast, the headline's first; and what it rests on."""
    window, left_out = fittable(returns.iloc[-ESTIMATION_DAYS:], least_days)
    amounts, groups = portfolio.amounts(list(window.columns)), groups_of(window, given)
    held = window, amounts, forecast_alphas
    taus = averaged(kendall_matrix(window), groups, [headline, *estimators], seed)
    table = pd.DataFrame([*elliptical(*held, taus), *baselines(*held)])
    table.insert(0, "as_of", returns.index[-1])
    uncovered = abs(portfolio.amounts(list(left_out))).sum() if portfolio.weights else 0
    return table, {
        "first": window.index[0],
        "last": window.index[-1],
        "days": len(window),
        "assets": len(amounts),
        "groups": len(set(groups.values())),
        "left_out": left_out,
        "long": amounts[amounts > 0].sum(),
        "short": -amounts[amounts < 0].sum(),
        "scaling": portfolio.scaling[0],
        "uncovered": uncovered,
    }


if __name__ == "__main__":
    with running(globals()) as job:
        returns, given = pd.read_parquet(job.input.returns), read_facts(job.input.given)
        table, facts = next_day(
            returns,
            given,
            Portfolio(read_facts(job.input.weights), job.params.portfolio_value),
            **job.params.settings,
        )
        write_table(table[table["method"] == table["method"][0]], job.output("headline"))
        write_table(table, job.output("methods"))
        write_facts(facts, job.output("facts"))
