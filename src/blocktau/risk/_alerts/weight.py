"""How much of a book a finding concerns, which decides its severity."""

from typing import Any

import numpy as np

from blocktau.risk._book.alert import Code, Severity
from blocktau.risk._book.history import History
from blocktau.risk._book.holdings import Holdings

# A fault in less than this share of the gross exposure is not serious.
MATERIAL_SHARE = 0.05


def largest_first(history: History, flagged: Any) -> list[int]:
    places = np.flatnonzero(flagged)
    return places[np.argsort(-np.abs(history.held[-1, places]), kind="stable")].tolist()


def undismissed(holdings: Holdings, code: Code, flagged: Any, day: Any = None) -> list[int]:
    """Return the places of the flagged assets that the user has not checked, largest first."""
    history, dismissed = holdings.history, holdings.inputs.dismissed
    places = largest_first(history, flagged)
    return [k for k in places if not dismissed.covers(code, history.assets[k], day)]


def gross_share(history: History, places: Any) -> float:
    return float(np.abs(history.held[-1, places]).sum() / (np.abs(history.held[-1]).sum() or 1))


def share_text(history: History, places: Any) -> str:
    share = gross_share(history, places)
    return f"{f'{share:.0%}' if share >= 0.01 else 'under 1%'} of the gross exposure"


def by_share(history: History, places: Any) -> Severity:
    return Severity.SERIOUS if gross_share(history, places) >= MATERIAL_SHARE else Severity.WARNING
