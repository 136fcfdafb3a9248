"""Reads a user's positions and exchange rates, and matches them to the prices."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from blocktau._cash import main_unit
from blocktau.prices import SettingNeeded, Statement, read_positions, read_prices
from blocktau.report._matching import matched, saying_where_settings_go
from blocktau.risk import PositionSizing, converted_prices

# A stated value fits a quantity if it is within this share of quantity times price.
FIT = 0.15


def statement_in(
    path: Path | str, kind: str, tickers: list[str], settings: Mapping[str, Any]
) -> Statement:
    """`kind` is "weights" or "quantities", and the settings are named as their flags are."""
    size = "weight" if kind == "weights" else "quantity"
    named = {"size_column" if k == f"{size}_column" else k: v for k, v in settings.items()}
    with saying_where_settings_go(kind):
        try:
            statement = read_positions(path, size, **named)
        except SettingNeeded as error:
            texts = (str(error), error.setting)
            renamed = (text.replace("size_column", f"{size}_column") for text in texts)
            raise SettingNeeded(*renamed) from None
    sizes = matched(statement.sizes, tickers, path, size)
    currencies = {ticker: code for ticker, code in statement.currencies.items() if ticker in sizes}
    return statement._replace(sizes=sizes, currencies=currencies)


def rates_in(path: Path | str, settings: Mapping[str, Any]) -> Any:
    try:
        return read_prices(path, **settings)
    except ValueError as error:
        raise ValueError(f"{error} For this file, each option starts with --fx-.") from None


def sizing_of(
    statement: Statement | None, kind: str, closes: pd.DataFrame, **given: Any
) -> PositionSizing:
    """Combine a statement with the other arguments of `PositionSizing`.

    Currencies that cannot be used for want of rates are left in the `attrs` of the closes, where
    the check of the currencies finds them.
    """
    # The file of prices knows best what its prices are in.
    stated = (statement.currencies if statement else {}) | closes.attrs.get("currencies", {})
    if given["fx"] is not None and not stated:
        raise ValueError(
            "The exchange rates need each asset's currency. Add a column `currency` to the file of "
            "quantities or weights."
        )
    if statement is None:
        return PositionSizing(**given)
    if kind == "quantities":
        return PositionSizing(
            quantities=statement.sizes,
            currencies=stated or None,
            stated_values=statement.values,
            **given,
        )
    if given["value"] is not None:
        given["weights_as"] = given["weights_as"] or statement.weights_as
    units, own = statement.units, given["currency"] and given["currency"].upper()
    if len(units) == 1 and own in (None, units[0]) and main_unit(units[0])[1] == 1:
        given["currency"] = units[0]
    elif units and given["weights_as"] != "amounts":
        if set(units) != set(statement.currencies.values()) or given["value"] is not None:
            raise ValueError(
                f"The weights are amounts in the currencies {', '.join(units)}. Convert them to "
                "the book's currency; or give each row's currency, and no value."
            )
        codes = statement.currencies
        if given["weights_as"] is None:
            given["weights_as"], codes = unit_of_amounts(statement, closes, given["fx"], own)
        if given["weights_as"] == "local":
            return PositionSizing(statement.sizes, currencies=codes, **given)
    if given["fx"] is None and stated:
        closes.attrs["currencies"] = stated
        held = {main_unit(code)[0] for ticker, code in stated.items() if ticker in statement.sizes}
        if len(held) == 1:
            given["currency"] = given["currency"] or held.pop()
        return PositionSizing(statement.sizes, **given)
    return PositionSizing(statement.sizes, currencies=stated or None, **given)


def unit_of_amounts(
    statement: Statement, closes: pd.DataFrame, fx: Any, own: str | None
) -> tuple[str, dict[str, str]]:
    """Return how to read amounts beside a column of currencies, and the currency of each.

    That column often gives the unit of the price, beside a value in pounds and not pence, or in the
    account's currency. A column of quantities then shows which, with the last prices.
    """
    is_dated, codes = isinstance(statement.sizes, pd.DataFrame), statement.currencies
    sizes = statement.sizes.iloc[-1] if is_dated else pd.Series(statement.sizes)
    main = {name: main_unit(code)[0] for name, code in codes.items()}
    may_be_converted = bool(statement.beside) and fx is not None and own is not None
    doubtful = [
        name
        for name, code in codes.items()
        if sizes[name] and (code != main[name] or (may_be_converted and code != own))
    ]
    if not doubtful:
        return "local", codes
    if statement.beside and (priced := [name for name in doubtful if name in closes]):
        last = closes[priced].ffill().iloc[-2:]
        in_main_units = last * [main_unit(codes[name])[1] for name in priced]
        readings = [(last, "local", codes), (in_main_units, "local", main)]
        if may_be_converted:
            readings.append((converted_prices(last, codes, fx, str(own)), "amounts", codes))
        counts = pd.DataFrame(statement.beside)[priced]
        misses = [
            (counts * prices.iloc[-1] / sizes[priced]).abs().sub(1).abs().mean(axis=1).min()
            for prices, *_ in readings
        ]
        if min(misses) <= FIT:
            return readings[misses.index(min(misses))][1:]
    name = doubtful[0]
    hint = f" If it is in {main[name]}, write that." if codes[name] != main[name] else ""
    raise ValueError(
        f"The amount of {name} may be in its row's currency, {codes[name]}, or converted already. "
        f"Say which with --weights-as: local, or amounts.{hint}"
    )
