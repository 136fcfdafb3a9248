"""Whether each of the paper's findings on its own stocks carries over to other markets.

A verdict here is on that question alone. The paper did not claim that they would. Each market is a
case of its own: the markets share dates, so their windows are never pooled.
"""

from collections.abc import Callable
from dataclasses import replace
from inspect import unwrap

import numpy as np

from scripts.article.window_contrasts import PAPERS_RATIO
from scripts.claims import risk
from scripts.claims.results import Results
from scripts.claims.risk import AVERAGED, SAME
from scripts.claims.verdicts import (
    INCONCLUSIVE,
    NOT_TESTED,
    REFUTED,
    REPRODUCED,
    Area,
    Claim,
    Finding,
    Untestable,
    cases_of,
    inside,
    span,
)

AREA = Area("markets", "Other markets", needs="longer histories of the markets where it is open")
WORDS = {REPRODUCED: "holds", REFUTED: "fails", INCONCLUSIVE: "is open"}
ABOVE_ONE, THE_SAME = (np.nextafter(1, 2), np.inf), (1 / SAME, SAME)


def other_markets(results: Results) -> dict[str, Results]:
    markets = results.markets.items()
    if others := {n: own for n, own in markets if own.facts("market/source")["kind"] != "euronext"}:
        return others
    raise Untestable("a market other than the paper's")


def by_market(claim: Claim, results: Results) -> dict[str, tuple[str, str]]:
    """The verdict and the evidence of a rule for one market, on each market."""
    return {name: claim.judge(own) for name, own in other_markets(results).items()}


ON_ONE_MARKET: dict[str, Claim] = {}


def carried_over(original: Claim, rule: str, decide_one: Callable[[Results], Finding]) -> None:
    one = replace(original, decide=decide_one, of_a_figure=False, rests_on=(), needs="")

    def decide(results: Results) -> Finding:
        judged = by_market(one, results)
        if not (found := {name: own for name, own in judged.items() if own[0] != NOT_TESTED}):
            raise Untestable(next(iter(judged.values()))[1].removeprefix("It needs ").rstrip("."))
        verdicts = np.array([verdict for verdict, _ in found.values()])
        details = [f"On {name} it {WORDS[v]} ({text})." for name, (v, text) in found.items()]
        return Finding(cases_of(verdicts == REPRODUCED, verdicts == REFUTED), " ".join(details))

    decide.__name__, decide.__doc__ = original.decide.__name__, f"On a market, {rule}."
    statement = f"On other markets too, {original.statement[0].lower()}{original.statement[1:]}"
    ON_ONE_MARKET[AREA.claim(statement, original.source, kind="wording")(decide).id] = one


def over_windows(
    original: Claim, rule: str, contrasts: list[str], bounds: tuple[float, float]
) -> None:
    """A claim that the median of each contrast over the disjoint windows is within the bounds."""

    def decide(results: Results) -> Finding:
        if results.table("tables/window_contrasts").empty:
            raise Untestable("a market with the days for two windows")
        rows = results.rows("tables/window_contrasts", p_over_n=PAPERS_RATIO, contrast=contrasts)
        return Finding(inside(rows["low"], rows["high"], *bounds), span(rows["median"], ".3f"))

    carried_over(original, f"the median over the windows of {rule}", decide)


def homogeneous(results: Results) -> Finding:
    cases, _ = unwrap(risk.homogeneous_blocks.decide)(results)
    return Finding(cases, f"{np.mean(cases['verdict'] == REPRODUCED):.0%}")


def over_block(measure: str, *methods: str) -> list[str]:
    return [f"{measure}: {method} / block" for method in methods]


def of_each(measure: str, *methods: str) -> list[str]:
    return [f"{measure}: {method}" for method in methods]


carried_over(
    risk.homogeneous_blocks, "most taus between groups are close to their block's mean", homogeneous
)
over_windows(
    risk.similar_quantiles,
    "row's and diag's quantile over block's is within 10% of 1",
    over_block("quantile", "row", "diag"),
    THE_SAME,
)
over_windows(
    risk.stable_quantiles,
    "each averaging's largest quantile over its smallest is below 1.1",
    of_each("bandwidth_range", *AVERAGED),
    THE_SAME,
)
over_windows(
    risk.naive_quantiles,
    "naive's quantile over block's exceeds 1",
    over_block("quantile", "naive"),
    ABOVE_ONE,
)
over_windows(
    risk.naive_varies,
    "naive's largest quantile over its smallest, divided by the same for block, exceeds 1",
    over_block("bandwidth_range", "naive"),
    ABOVE_ONE,
)
over_windows(
    risk.naive_bandwidth,
    "naive's bandwidth over block's exceeds 1",
    over_block("silverman", "naive"),
    ABOVE_ONE,
)
over_windows(
    risk.five_percent,
    "each averaged VaR over the window's empirical one is within 10% of 1",
    of_each("in_sample_5", *AVERAGED),
    THE_SAME,
)
over_windows(
    risk.naive_overstates,
    "naive's VaR over the window's empirical one exceeds 1",
    of_each("in_sample_5", "naive"),
    ABOVE_ONE,
)
over_windows(
    risk.ten_percent,
    "each VaR over the window's empirical one exceeds 1",
    of_each("in_sample_10", "naive", *AVERAGED),
    ABOVE_ONE,
)
over_windows(
    replace(
        risk.backtest_exceedances, statement="Out of sample, naive's VaR does worse than block's"
    ),
    "naive's quantile loss in the next window over block's exceeds 1",
    over_block("later_loss", "naive"),
    ABOVE_ONE,
)
over_windows(
    risk.no_winner,
    "row's and diag's quantile loss in the next window over block's is within 10% of 1",
    over_block("later_loss", "row", "diag"),
    THE_SAME,
)
