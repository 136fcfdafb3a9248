"""Whether each of the paper's findings on its own stocks carries over to other markets.

A verdict here is on that question alone. The paper did not claim that they would.
"""

from dataclasses import replace
from inspect import unwrap
from typing import Any

import numpy as np

from scripts.claims import risk
from scripts.claims.results import Results
from scripts.claims.verdicts import (
    INCONCLUSIVE,
    NOT_TESTED,
    REPRODUCED,
    Area,
    Claim,
    Finding,
    Untestable,
    between,
    exactly,
    listed,
)
from scripts.comparisons.draw_contrasts import at_papers_size

AREA = Area("markets", "Other markets")


def other_markets(results: Results) -> dict[str, Results]:
    markets = results.markets.items()
    if others := {n: own for n, own in markets if own.facts("market/source")["kind"] != "euronext"}:
        return others
    raise Untestable("a market other than the paper's")


def carried_over(original: Claim) -> Claim:
    anywhere = replace(original, decide=unwrap(original.decide), of_a_figure=False)

    def decide(results: Results) -> Finding:
        judged = {name: anywhere.judge(own) for name, own in other_markets(results).items()}
        if not (found := {name: one for name, one in judged.items() if one[0] != NOT_TESTED}):
            raise Untestable(next(iter(judged.values()))[1].removeprefix("It needs ").rstrip("."))
        holds = {name: verdict == REPRODUCED for name, (verdict, _) in found.items()}
        details = [
            f"On {name} it {'holds' if holds[name] else 'fails'}: {text[0].lower()}{text[1:]}"
            for name, (_, text) in found.items()
        ]
        agreed = len(set(holds.values())) == 1
        return Finding(
            exactly(all(holds.values())) if agreed else np.array([INCONCLUSIVE]), " ".join(details)
        )

    decide.__name__ = original.decide.__name__
    decide.__doc__ = "The same rule holds on every market. If only on some, it is inconclusive."
    statement = f"On other markets too, {original.statement[0].lower()}{original.statement[1:]}"
    return AREA.claim(statement, original.source, kind="wording")(decide)


homogeneous_blocks = carried_over(risk.homogeneous_blocks)
stable_quantiles = carried_over(risk.stable_quantiles)
naive_quantiles = carried_over(risk.naive_quantiles)
five_percent = carried_over(risk.five_percent)
ten_percent = carried_over(risk.ten_percent)
backtest_exceedances = carried_over(risk.backtest_exceedances)
estimation_exceedances = carried_over(risk.estimation_exceedances)
no_winner = carried_over(risk.no_winner)


@AREA.claim(
    "On other markets too, naive's quantile exceeds block's over random draws",
    "Section 6",
    kind="wording",
)
def naive_excess(results: Results) -> Finding:
    """At each market's size nearest the paper's, the logarithm of their ratio, averaged over the
    markets, is above zero."""
    cells: dict[str, Any] = {}
    for name, own in other_markets(results).items():
        table = at_papers_size(own.table("tables/draw_contrasts"))
        found = table.query("measure == 'quantile' and method == 'naive' and versus == 'block'")
        if len(found):
            cells[name] = found.to_dict("records")[0]
    if not cells:
        raise Untestable("a market with the days and the stocks for a draw")
    mean = np.mean([cell["log_ratio"] for cell in cells.values()])
    se = np.linalg.norm([cell["se"] for cell in cells.values()]) / len(cells)
    each = [
        f"{np.exp(cell['log_ratio']):.2f} on {name} ({cell['p']} stocks; higher in {cell['above']} "
        f"of {cell['draws']} draws)"
        for name, cell in cells.items()
    ]
    evidence = (
        f"Naive's quantile over block's is {listed(each)}. Allowing for the draws' overlap, its "
        f"mean logarithm is {mean:.2f}, with a standard error of {se:.2f}."
    )
    return Finding(between([mean], [se], low=0), evidence)
