"""What `blocktau risk` prints: lines for a person, or one object for a program."""

import math
from collections.abc import Iterator
from typing import Any

from blocktau.risk import REPORT_ALPHAS, Assessment, DataError

FACTS = ("currency", "value", "net", "gross", "cash", "rates", "reading", "dismissed")
TABLES = ("horizon_var", "worst_periods", "replays", "after_trades", "change")
LABELS = {"serious": "Serious", "warning": "Warning", "info": "Note"}


def summary_of(assessment: Assessment, limit: float | None) -> dict[str, Any]:
    tables, facts = assessment.tables, assessment.facts
    table, scores = tables["next_day_var"], tables["backtest_summary"]
    method, var = table["method"][0], table.sort_values("alpha")["var"].iloc[0]
    return {
        "as_of": facts["last"],
        "method": method,
        "table": table[["alpha", "var", "es"]].to_dict("records"),
        "limit": limit and {"amount": limit, "var": var, "exceeded": var > limit},
        **{name: facts[name] for name in FACTS},
        "alerts": facts["alerts"],
        "backtest": scores[scores["method"] == method].to_dict("records"),
        **{name: tables[name].to_dict("records") for name in TABLES},
    }


def refusal_of(error: DataError, options: dict[str, Any]) -> dict[str, Any]:
    """Return an object with the keys of `summary_of`, but with no number in it."""
    alphas, limit = options.get("alphas", REPORT_ALPHAS), options.get("limit")
    return {
        "as_of": None,
        "method": options.get("method", "dynamic"),
        "table": [{"alpha": alpha, "var": None, "es": None} for alpha in dict.fromkeys(alphas)],
        "limit": limit and {"amount": limit, "var": None, "exceeded": None},
        **dict.fromkeys(FACTS),
        "dismissed": sorted(set(options.get("dismiss", ()))),
        "alerts": error.alerts.to_dict("records"),
        **{name: [] for name in ("backtest", *TABLES)},
        "report": None,
    }


def alert_lines(summary: dict[str, Any]) -> Iterator[str]:
    for alert in summary["alerts"]:
        yield f"{LABELS[alert['severity']]}: {alert['message']} [{alert['code']}]"


def lines_of(summary: dict[str, Any]) -> Iterator[str]:
    size = max(abs(row["var"]) for row in summary["table"])
    digits = min(9, max(0, 3 - math.floor(math.log10(size)))) if size else 0

    def money(amount: float, sign: str = "") -> str:
        return f"{amount:{sign}z,.{digits}f}"

    value, net, gross = (money(summary[name]) for name in ("value", "net", "gross"))
    worth = f"{value} {summary['currency'] or ''}".strip()
    yield f"The book is worth {worth}. Its net exposure is {net}, and its gross exposure {gross}."
    yield summary["reading"]
    yield f"For the day after {summary['as_of']:%Y-%m-%d}, by the {summary['method']} method:"
    yield f"{'chance':>8}{'VaR':>16}{'shortfall':>16}   backtest"
    scores = {row["alpha"]: row for row in summary["backtest"] if row["horizon"] == 1}
    for row in summary["table"]:
        tested = "too few days to tell"
        if score := scores.get(row["alpha"]):
            counts = f"{score['exceedances']:,} of {score['days']:,}"
            tested = f"{score['verdict']} (exceeded on {counts} days)"
        yield f"{100 * row['alpha']:>7g}%{money(row['var']):>16}{money(row['es']):>16}   {tested}"

    def at_least_alpha(name: str) -> list[Any]:
        return sorted(summary[name], key=lambda row: row["alpha"])[:1]

    for row in at_least_alpha("change"):
        yield (
            f"At the previous close the {100 * row['alpha']:g}% VaR was {money(row['before'])}. "
            f"The market changed it by {money(row['market'], '+')}, and trades by "
            f"{money(row['trades'], '+')}."
        )
    for row in at_least_alpha("after_trades"):
        yield (
            f"After the proposed trades, the {100 * row['alpha']:g}% VaR would be "
            f"{money(row['var'])} ({money(row['var_change'], '+')})."
        )
    for row in summary["replays"]:
        part = "" if row["priced"] > 1 - 1e-9 else f" Only {row['priced']:.1%} of it had prices."
        result = f"{'gained' if row['loss'] < 0 else 'lost'} {money(abs(row['loss']))}"
        yield f"From {row['first']} to {row['last']}, this book would have {result}.{part}"
    yield from alert_lines(summary)
    if limit := summary["limit"]:
        verdict = "exceeds" if limit["exceeded"] else "is within"
        yield f"The VaR of {money(limit['var'])} {verdict} the limit of {money(limit['amount'])}."
