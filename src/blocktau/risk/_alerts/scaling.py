"""Checks that the weights are read in the unit that their owner meant."""

from collections.abc import Iterator

import numpy as np

from blocktau.risk._alerts.effect import TOLERANCE
from blocktau.risk._book.alert import Alert, Code, Severity, refusal
from blocktau.risk._book.holdings import Holdings
from blocktau.risk._book.sizing import PositionSizing

# A reading of the weights is possible if the gross exposure is within this factor of the value.
LEVERAGE = 5


def guessed_scaling(sizing: PositionSizing) -> Iterator[Alert]:
    """Refuse weights that were scaled to the value, if another reading is possible too."""
    if sizing.reading != "gross" or sizing.weights_as is not None or sizing.value is None:
        return
    factor = np.ravel(sizing.factor)[-1]
    others = np.array([sizing.value, sizing.value / 100, 1])  # fractions, percentages and amounts
    ratios = np.maximum(others / factor, factor / others)
    if ((ratios >= 1 + TOLERANCE) & (ratios <= LEVERAGE)).any():
        yield refusal(
            Code.WEIGHTS_SCALED,
            f"{sizing.description} But they could also be fractions, percentages or amounts, with "
            "another VaR. Say which they are with --weights-as (or weights_as): gross, fractions "
            "or percent. For amounts, give no value.",
        )
    else:
        yield Alert(Code.WEIGHTS_SCALED, Severity.INFO, sizing.description)


def unreachable_limit(holdings: Holdings, limit: float | None) -> Iterator[Alert]:
    sizing, gross = holdings.inputs.sizing, np.abs(holdings.history.held[-1]).sum()
    has_no_unit = sizing.value is None and sizing.quantities is None and gross <= 100 * LEVERAGE
    if limit is not None and has_no_unit and limit > gross:
        yield refusal(
            Code.WEIGHTS_SCALED,
            f"The gross exposure is {gross:.4g}, so the VaR cannot reach the limit of "
            f"{limit:,.10g}. If the weights are fractions or percentages, give the book's "
            "value with --value.",
        )
