"""The one rule for every fault: it is serious if it could move the result by a tenth."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator

import numpy as np
import scipy

from blocktau._types import Flags, Floats
from blocktau.risk._alerts.fault import WORDS, Fault
from blocktau.risk._alerts.stand_ins import doubted, history_of, with_stand_ins
from blocktau.risk._book.alert import MOST_NAMED, Alert, Code, Severity, dismissal, refusal, some
from blocktau.risk._book.history import History
from blocktau.risk._book.holdings import Holdings

TOLERANCE = 0.1
# Stand-ins are not the true returns, so the change that they make counts for more.
MARGIN = 1.5
# Stand-ins that move the losses by less than this many standard deviations in all are not tried.
NEGLIGIBLE = 0.2
YEAR = 250
# The daily volatility that is assumed for an asset with under three returns: a risky stock's.
UNKNOWN_VOLATILITY = 0.04
# A refusal names the faults with at least this share of the largest one's effect.
BLAMED_SHARE = 0.2


def judged(
    holdings: Holdings, found: Iterable[Fault], change: Callable[[History], float]
) -> Iterator[Alert]:
    """Yield the alerts for some faults, which are serious if their joint effect is.

    `change` gives the largest relative change of the result, if another history is the true one.
    """
    inputs = holdings.inputs
    faults = [one for one in found if not inputs.dismissed.covers(one.code, one.name, one.day)]
    if not faults:
        return
    effects = effects_of(faults, holdings, change)
    blamed = BLAMED_SHARE * effects.max() if effects.sum() >= TOLERANCE else np.inf
    alike: dict[tuple[Code, Severity], list[Fault]] = defaultdict(list)
    for k in np.argsort(-effects, kind="stable"):
        fault = faults[k]
        is_strict = inputs.strict and fault.if_harmless == Severity.WARNING
        severity = Severity.SERIOUS if effects[k] >= blamed or is_strict else fault.if_harmless
        alike[fault.code, severity].append(fault)
    for (code, severity), own in alike.items():
        what, remedy = WORDS[code]
        cause = f"{what}: {some(fault.words for fault in own)}."
        if severity == Severity.SERIOUS:
            are_few = len(own) <= MOST_NAMED
            dismissals = (dismissal(code, one.name, one.day if are_few else None) for one in own)
            yield refusal(code, f"{cause} {remedy}", dismissals)
        else:
            yield Alert(code, severity, f"{cause} This has little effect on the VaR.")


def effects_of(
    faults: list[Fault], holdings: Holdings, change: Callable[[History], float]
) -> Floats:
    """Return each fault's effect, as a fraction of the result.

    One part is the risk that the prices do not show, over the book's. The other is the change that
    stand-ins make. It is measured for all faults together, and shared by the money involved.
    """
    history = holdings.history
    is_doubted = doubted(history, faults)
    returns, amounts = with_stand_ins(history, is_doubted), np.abs(history.held[-1])
    losses = np.expm1(np.nan_to_num(returns[-YEAR:])) @ history.amounts
    effects = np.zeros(len(faults))
    for k, fault in enumerate(faults):
        for place in fault.places if fault.unseen else ():
            sd = fault.volatility or highest_volatility(returns[:, place], is_doubted[:, place])
            effects[k] += fault.unseen * amounts[place] * sd
    scale = max(np.sqrt(np.mean(losses**2)), 1e-12 * amounts.sum()) or 1
    effects /= scale
    sizes = np.array([money_involved(fault, history, returns) for fault in faults])
    # Today's scale says nothing about the days on which another book was held.
    if sizes.sum() > (0 if holdings.changes else NEGLIGIBLE * scale):
        effects += MARGIN * change(history_of(returns, history)) * sizes / sizes.sum()
    return effects


def highest_volatility(returns: Floats, is_doubted: Flags) -> float:
    """Return the upper 95% confidence limit of an asset's volatility, from its last year."""
    seen = returns[~is_doubted & ~np.isnan(returns)][-YEAR:]
    if len(seen) < 3:
        return UNKNOWN_VOLATILITY
    return float(np.sqrt(seen @ seen / scipy.special.chdtri(len(seen), 0.95)))


def money_involved(fault: Fault, history: History, returns: Floats) -> float:
    cells = fault.cells
    moved = np.expm1(np.nan_to_num(history.returns[cells])) - np.expm1(returns[cells])
    return float(np.linalg.norm(moved * history.held[cells]))


def largest_change(given: Floats, other: Floats) -> float:
    """Return the largest relative difference of two results, whose last axis is (VaR, shortfall).

    A VaR near zero, as at a level near one half, is measured against half of its shortfall.
    """
    smaller = np.minimum(np.abs(given), np.abs(other))
    size = np.maximum(smaller, smaller[..., 1:] / 2)
    return float(np.max(np.abs(given - other) / np.maximum(size, np.finfo(float).eps)))
