"""The checks behind a forecast's alerts."""

from collections.abc import Iterator

from blocktau.risk._alerts import calendar, coverage, feed, jumps
from blocktau.risk._book.alert import Alert
from blocktau.risk._book.holdings import Holdings


def alerts_about(holdings: Holdings, least_alpha: float) -> Iterator[Alert]:
    """Yield the alerts about a book and its prices, which hold whatever the method."""
    yield from holdings.alerts
    yield from jumps.wrong_prices(holdings)
    yield from coverage.old_prices(holdings)
    yield from feed.stale_prices(holdings)
    yield from feed.repeated_rows(holdings)
    yield from feed.sparse_prices(holdings)
    yield from calendar.doubtful_dates(holdings)
    yield from calendar.mixed_calendars(holdings)
    yield from calendar.uneven_steps(holdings)
    yield from coverage.short_history(holdings.history, least_alpha)
    yield from coverage.value_mismatch(holdings)
    yield from coverage.cash(holdings)
