"""Whether each of the paper's findings on its own stocks carries over to other markets.

A verdict here is on that question alone. The paper did not claim that they would.
"""

from inspect import unwrap
from typing import Any

import numpy as np

from scripts.claims import risk
from scripts.claims.results import Results
from scripts.claims.verdicts import (
    INCONCLUSIVE,
    REFUTED,
    REPRODUCED,
    Claim,
    Finding,
    Untestable,
    between,
    claim,
)
from scripts.comparisons.draw_contrasts import at_papers_size


def other_markets(results: Results) -> dict[str, Results]:
    markets = results.markets.items()
    if others := {n: own for n, own in markets if own.facts("market/source")["kind"] != "euronext"}:
        return others
    raise Untestable("a market other than the paper's")


def carried_over(original: Claim) -> Claim:
    def decide(results: Results) -> Finding:
        found = {name: unwrap(original.decide)(own) for name, own in other_markets(results).items()}
        holding = [name for name, finding in found.items() if finding.verdict == REPRODUCED]
        verdict = REPRODUCED if len(holding) == len(found) else INCONCLUSIVE if holding else REFUTED
        details = [
            f"On {name} it {'holds' if name in holding else 'fails'}. {finding.evidence}"
            for name, finding in found.items()
        ]
        return Finding(verdict, f"It holds on {len(holding)} of {len(found)}. {' '.join(details)}")

    decide.__doc__ = f"{original.rule} It carries over if so on every market, and not if on none."
    statement = original.statement[0].lower() + original.statement[1:]
    return Claim(f"On other markets too: {statement}", original.source, decide)


homogeneous_blocks = carried_over(risk.homogeneous_blocks)
stable_quantiles = carried_over(risk.stable_quantiles)
naive_quantiles = carried_over(risk.naive_quantiles)
five_percent = carried_over(risk.five_percent)
ten_percent = carried_over(risk.ten_percent)
backtest_exceedances = carried_over(risk.backtest_exceedances)
estimation_exceedances = carried_over(risk.estimation_exceedances)
no_winner = carried_over(risk.no_winner)


@claim("On other markets too: over random draws, naive's quantile exceeds block's", "Section 6")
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
        f"The ratio is {', '.join(each)}. Allowing for the draws' overlap, its mean logarithm is "
        f"{mean:.2f} ± {se:.2f}."
    )
    return Finding(between([mean], [se], low=0), evidence)
