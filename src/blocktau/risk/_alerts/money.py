"""Checks that each price is valued in the right currency and unit, and at the right rate."""

import re
from collections.abc import Iterator

import numpy as np
import pandas as pd

from blocktau._cash import main_unit
from blocktau.risk._alerts.fault import Fault, weight_of
from blocktau.risk._book.alert import Alert, Code, Severity, dismissal, refusal, some
from blocktau.risk._book.currencies import currency_named_by, pair_in
from blocktau.risk._book.holdings import Holdings, currencies_in
from blocktau.risk._returns.dates import by_date, day_text, days_of

MONTH = 21
# Roughly how many units of each currency a dollar has bought since 2000.
PER_DOLLAR = {
    **{"USD": 1, "EUR": 0.87, "GBP": 0.7, "CHF": 1, "CAD": 1.25, "AUD": 1.35, "NZD": 1.5},
    **{"SGD": 1.4, "JPY": 120, "CNY": 7, "HKD": 7.8, "SEK": 8.5, "NOK": 8, "DKK": 6.4, "PLN": 3.7},
    **{"CZK": 23, "HUF": 270, "INR": 62, "KRW": 1150, "TWD": 31, "ZAR": 12, "BRL": 3.3},
    **{"MXN": 15, "ILS": 3.8, "IDR": 12_000},
}
# The volatility that is assumed for a rate that never moves.
FLOATING_VOLATILITY = 0.005
# A rate or a value that is off by this factor is in another unit. A statement may be some weeks
# old, and far newer than `as_of`, but without that a smaller factor shows a split or a multiplier.
OTHER_UNIT, OTHER_SHARES = 8, 3
# For each exchange that quotes in hundredths: its tickers, its currency, the code of a hundredth,
# and a price that hardly any share there reaches in the main unit.
IN_HUNDREDTHS = (
    (r".+(\.L|[ .:]LN( Equity)?|\.UK|\.LON|\.LSE)|(LON|LSE|XLON):.+", "GBP", "GBp", 200),
    (r".+(\.JO|[ .:]SJ( Equity)?)|JSE:.+", "ZAR", "ZAc", 5000),
    (r".+\.TA|(TLV|TASE):.+", "ILS", "ILA", 2500),
)


def cash(holdings: Holdings) -> Iterator[Alert]:
    for name in holdings.cash:
        yield Alert(
            Code.CASH, Severity.INFO, f"{name} has no prices, and is taken as cash without risk."
        )


def assumed_currencies(holdings: Holdings) -> Iterator[Alert]:
    exchange, dismissed = holdings.exchange, holdings.inputs.dismissed
    code = Code.ASSUMED_CURRENCY
    if assumed := [name for name in exchange.assumed if not dismissed.covers(code, name)]:
        cause = f"No currency is given for {some(assumed)}"
        if exchange.fx is None:
            yield Alert(
                code, Severity.INFO, f"{cause}, so it is {exchange.currency} like the rest."
            )
        else:
            message = f"{cause}, so it would be {exchange.currency}. Give each asset's currency."
            yield refusal(code, message, (dismissal(code, name) for name in assumed))
    attrs = getattr(holdings.inputs.prices, "attrs", {})
    if exchange.fx is not None or currencies_in(holdings.inputs) is not None:
        return
    in_file = attrs.get("signs", {}) | attrs.get("currencies", {})
    stated = {name: in_file.get(name) for name in holdings.history.assets}
    stated |= {name: currency_named_by(name) for name in holdings.cash}
    stated["the book"] = exchange.currency
    examples = {main_unit(own)[0]: name for name, own in reversed(stated.items()) if own}
    if len(examples) > 1:
        named = some(f"{name} is in {own}" for own, name in sorted(examples.items()))
        yield refusal(
            code,
            f"There are several currencies, but no exchange rates, so the VaR would omit the "
            f"exchange risk: {named}. Give the rates (fx) and the book's own currency (currency).",
        )


def hundredths(holdings: Holdings) -> Iterator[Alert]:
    """Refuse shares whose ticker and price show pence, if the prices are taken for pounds."""
    sizing, history = (holdings.origin or holdings).inputs.sizing, holdings.history
    if sizing.quantities is None:
        return
    last, code = holdings.prices.ffill().iloc[-1], Code.VALUE_MISMATCH
    for pattern, currency, hundredth, highest in IN_HUNDREDTHS:
        listed = [name for name in history.assets if re.fullmatch(pattern, str(name), re.I)]
        # Without any currency, a book on this one exchange simply has its VaR in hundredths.
        units = [(currency, 1)] if len(listed) == len(last) else [(currency, 1), (None, 1)]
        if suspects := [
            name
            for name in listed
            if holdings.exchange.units[name] in units
            and last[name] > highest
            and name not in (sizing.stated_values or {})
            and not holdings.inputs.dismissed.covers(code, name)
        ]:
            named = some(f"{name} at {last[name]:,.0f}" for name in suspects)
            yield refusal(
                code,
                f"A price is taken as {currency}, but its exchange quotes in hundredths, such as "
                f"pence: {named}. Give its currency as {hundredth}.",
                (dismissal(code, name) for name in suspects),
            )


def value_mismatch(holdings: Holdings) -> Iterator[Fault]:
    """Compare quantity times price with the stated value, which may be in either currency."""
    book, history = holdings.origin or holdings, holdings.history
    if not (stated := book.inputs.sizing.stated_values):
        return
    factors = holdings.exchange.factors(holdings.rates, holdings.prices[-1:]).iloc[0]
    for place, name in enumerate(history.assets):
        amount, value = abs(history.held[-1, place]), abs(stated.get(name, 0))
        if not (amount and 0 < value < np.inf):
            continue
        as_quoted = amount / factors[name]
        in_main_unit = as_quoted * holdings.exchange.units[name][1]
        miss = np.abs(np.log(np.array([as_quoted, in_main_unit, amount]) / value)).min()
        if miss > np.log(OTHER_SHARES if book.inputs.as_of is None else OTHER_UNIT):
            words = f"{name} ({in_main_unit:,.0f} and {value:,.0f})"
            unseen = abs(value / in_main_unit - 1)
            yield Fault(Code.VALUE_MISMATCH, name, None, words, [place], unseen=unseen)


def old_rates(holdings: Holdings) -> Iterator[Fault]:
    history = holdings.history
    for code, rates in holdings.rates.items():
        days, known = days_of(history.days), rates.dropna()
        moves = np.diff(np.log(known.reindex(days, method="ffill").bfill().to_numpy()))
        weight = weight_of(np.flatnonzero(moves[::-1] == 0))
        # A few holidays of the rates' source have less weight than this.
        if known.index[-1] < days[-1] or weight > 0.25:
            changed = days[1:][moves != 0]
            words = f"{code} moved on {np.count_nonzero(moves[-MONTH:])} of the last {MONTH} days"
            words += f", most recently {day_text(changed[-1])}" if len(changed) else ""
            volatility = moves[moves != 0].std() if len(changed) > 2 else FLOATING_VOLATILITY
            places = holdings.exchange.places_of(code, history.assets)
            unseen = 1 - (1 - weight) ** 0.5
            yield Fault(
                Code.OLD_RATES, code, None, words, places, unseen=unseen, volatility=volatility
            )


def implausible_rates(holdings: Holdings) -> Iterator[Alert]:
    """Refuse a rate that is far from any known, unless its inverse is further."""
    own = holdings.exchange.currency
    if holdings.rates.empty or own not in PER_DOLLAR:
        return
    # A currency that is not held may show that the whole table is upside down.
    columns = {pair_in(name): rates for name, rates in by_date(holdings.exchange.fx, "fx").items()}
    for code, rates in (columns | dict(holdings.rates.items())).items():
        known = pd.to_numeric(rates, errors="coerce").dropna()
        if code not in PER_DOLLAR or known.empty or not (rate := known.iloc[-1]) > 0:
            continue
        usual = PER_DOLLAR[own] / PER_DOLLAR[code]
        miss, inverse_miss = abs(np.log(rate / usual)), abs(np.log(rate * usual))
        is_inverted = miss > max(np.log(1.5), 3 * inverse_miss)
        if is_inverted or (miss > np.log(OTHER_UNIT) and code in holdings.rates):
            yield refusal(
                Code.INVERTED_RATES,
                f"By the exchange rates, one {code} costs {rate:.4g} {own} on "
                f"{day_text(known.index[-1])}, and about {usual:.2g} is usual. "
                + (
                    f"If they are upside down, head each by its pair, such as {own}{code}."
                    if inverse_miss < np.log(OTHER_UNIT)
                    else f"Give the price of one {code}, and not that of 100."
                ),
            )
            return
