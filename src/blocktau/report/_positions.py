"""Reads a user's positions and exchange rates, and matches them to the prices."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from blocktau._cash import main_unit
from blocktau.prices import Statement, read_positions, read_prices
from blocktau.report._matching import matched, saying_where_settings_go
from blocktau.risk import PositionSizing


def statement_in(
    path: Path | str, kind: str, tickers: list[str], settings: Mapping[str, Any]
) -> Statement:
    """`kind` is "weights" or "quantities", and the settings are named as their flags are."""
    size = "weight" if kind == "weights" else "quantity"
    named = {"size_column" if k == f"{size}_column" else k: v for k, v in settings.items()}
    with saying_where_settings_go(kind):
        statement = read_positions(path, size, **named)
    sizes = matched(statement.sizes, tickers, path, size)
    currencies = {ticker: code for ticker, code in statement.currencies.items() if ticker in sizes}
    return statement._replace(sizes=sizes, currencies=currencies)


def rates_in(path: Path | str, settings: Mapping[str, Any]) -> Any:
    try:
        return read_prices(path, **settings)
    except ValueError as error:
        raise ValueError(f"{error} For this file, each option starts with --fx-.") from None


def sizing_of(statement: Statement | None, kind: str, **given: Any) -> PositionSizing:
    """Combine a statement with the other arguments of `PositionSizing`."""
    if given["fx"] is not None and not (statement and statement.currencies):
        raise ValueError(
            "The exchange rates need each asset's currency. Add a column `currency` to the file of "
            "quantities or weights."
        )
    if statement is None:
        return PositionSizing(**given)
    currencies = statement.currencies or None
    if kind == "quantities":
        stated = statement.values
        return PositionSizing(
            quantities=statement.sizes, currencies=currencies, stated_values=stated, **given
        )
    units, own = statement.units, given["currency"] and given["currency"].upper()
    if len(units) == 1 and own in (None, units[0]) and main_unit(units[0])[1] == 1:
        given["currency"] = units[0]
    elif units:
        is_local = {*units} == {*statement.currencies.values()}
        if not is_local or given["value"] is not None:
            raise ValueError(
                f"The weights are amounts in the currencies {', '.join(units)}. Convert them to "
                "the book's currency; or give each row's currency, and no value."
            )
        given["weights_as"] = "local"
    if given["fx"] is None and is_mixed(statement) and len(units) < 2:
        currencies = None  # the weights can be added, and `omitted_exchange_risk` tells the rest
    return PositionSizing(statement.sizes, currencies=currencies, **given)


def is_mixed(statement: Statement) -> bool:
    codes = [*statement.currencies.values(), *statement.units]
    return len({main_unit(code)[0] for code in codes}) > 1


def omitted_exchange_risk(
    statement: Statement | None, sizing: PositionSizing
) -> Iterator[tuple[str, str, str]]:
    if statement and is_mixed(statement) and sizing.currencies is None:
        codes = ", ".join(sorted({*statement.currencies.values()}))
        yield (
            "assumed_currency",
            "serious",
            f"The positions are in the currencies {codes}, but there are no exchange rates. Unless "
            "the prices are converted already, these figures omit the exchange risk. Give --fx and "
            "--currency.",
        )
