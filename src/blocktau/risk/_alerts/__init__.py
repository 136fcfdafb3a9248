"""The checks of a forecast and of a backtest. Each returns the alerts, or raises a `DataError`."""

from collections.abc import Callable, Iterable, Iterator

import numpy as np
import pandas as pd

from blocktau._types import Floats, Indices
from blocktau.risk._alerts import calendar, coverage, feed, jumps, money
from blocktau.risk._alerts.effect import judged, largest_change
from blocktau.risk._alerts.fault import Fault
from blocktau.risk._book.alert import Alert, Code, Severity
from blocktau.risk._book.history import History
from blocktau.risk._book.holdings import Holdings
from blocktau.risk._forecasters.protocol import RiskDecomposition
from blocktau.risk._forecasters.rivals import Ewma
from blocktau.risk._forecasters.tails import TAIL_DAYS
from blocktau.risk._returns.windows import ESTIMATION_DAYS

# The tail's oldest loss is scaled by a volatility that remembers about two more years.
MEMORY_DAYS = TAIL_DAYS + ESTIMATION_DAYS
MONTH = 21


def forecast_alerts(
    holdings: Holdings,
    decomposition: RiskDecomposition,
    least_alpha: float,
    change: Callable[[History], float],
    more: Iterable[Alert] = (),
) -> pd.DataFrame:
    """`change` gives the largest relative change of the forecast under another history."""
    first = max(0, len(holdings.history) - MEMORY_DAYS)
    faults = [
        *faults_since(holdings, first),
        *coverage.uncovered(holdings.history, decomposition),
        *coverage.young_positions(holdings, first),
        *feed.missing_prices(holdings),
    ]
    return holdings.inputs.dismissed.table(
        [
            *more,
            *calendar.old_prices(holdings),
            *judged(holdings, faults, change),
            *coverage.not_weighted(holdings, decomposition),
            *(Alert(Code.METHOD, Severity.WARNING, said) for said in decomposition.warnings),
            *about_the_whole(holdings, least_alpha),
        ]
    )


def backtest_alerts(holdings: Holdings, days: Indices, alphas: list[float]) -> Iterator[Alert]:
    """Judge the faults by their effect on the forecast of any of the days tested.

    Filtered historical simulation stands in for the methods: it is quick, and a wrong return moves
    both its scale and its tail.
    """
    if not len(days):
        return
    found = faults_since(holdings, max(0, days[0] - MEMORY_DAYS))
    faults = [fault for fault in found if not len(fault.rows) or fault.rows[0] <= days[-1]]
    # An effect peaks on the day after a doubted return, and fades slowly.
    after_faults = [fault.rows[[0, -1]] + 1 for fault in faults if len(fault.rows)]
    sampled = np.concatenate([days[::MONTH], days[-1:] + 1, *after_faults])
    sampled = np.intersect1d(sampled, np.union1d(days, days + 1))

    def risks(history: History) -> Floats:
        method = Ewma(filtered=True)
        tails = (method.loss_distribution(history.before(day), 1) for day in sampled.tolist())
        return np.array([list(map(tail.var_and_es, alphas)) for tail in tails])

    def change(other: History) -> float:
        return largest_change(risks(holdings.history), risks(other))

    yield from judged(holdings, faults, change)


def faults_since(holdings: Holdings, first: int) -> Iterator[Fault]:
    yield from jumps.wrong_prices(holdings, first)
    yield from feed.stale_prices(holdings, first)
    yield from calendar.holes(holdings.history, first)
    yield from money.old_rates(holdings)
    yield from money.value_mismatch(holdings)


def about_the_whole(holdings: Holdings, least_alpha: float) -> Iterator[Alert]:
    """Yield the alerts whose severity does not depend on the size of a position."""
    yield from holdings.alerts
    yield from calendar.doubtful_dates(holdings)
    yield from calendar.uneven_steps(holdings.history)
    yield from feed.repeated_rows(holdings)
    yield from money.assumed_currencies(holdings)
    yield from money.hundredths(holdings)
    yield from money.implausible_rates(holdings)
    yield from money.cash(holdings)
    yield from coverage.short_history(holdings.history, least_alpha)
