"""Works out from the header which columns hold prices, and of which assets."""

import re
from collections import Counter
from typing import NamedTuple

from blocktau.prices._files.settings import listed
from blocktau.prices._layout import headings
from blocktau.prices._layout.body import Body
from blocktau.prices._layout.header import (
    Header,
    datastream_header,
    split_heading,
    stacked_header,
    stated_ticker,
)
from blocktau.prices._layout.names import is_symbol, keyword, label
from blocktau.prices._layout.numbers import MISSING, looks_numeric
from blocktau.prices._layout.settings import PriceSettings, several

COLUMN_ADVICE = (
    "Set price_column to the heading of one asset's prices, and ticker_column if a column names "
    "the assets. If each column is an asset, set asset_columns to their headings, or to 'all'."
)


class Layout(NamedTuple):
    """Where the prices are.

    Attributes:
        prices: The ticker of each column of prices.
        ticker_column: In a long table, the column with each row's ticker. It overrides `prices`.
        unconfirmed: The columns not headed as prices, whose values must be checked instead.
    """

    prices: dict[int, str]
    ticker_column: int | None = None
    unconfirmed: tuple[int, ...] = ()


def find_layout(header: Header, body: Body, settings: PriceSettings) -> Layout:
    if settings.asset_columns is not None:
        return given_assets(header, settings)
    wanted = None if settings.price_column is None else headings.field(str(settings.price_column))
    if settings.ticker_column is None:
        if settings.header_row is None and (coded := datastream_header(header, body)):
            return by_datastream_code(header, coded, settings)
        if stacked := stacked_header(header, body, wanted):
            return by_ticker(header, stacked, wanted)
    words = {column: headings.field(name) for column, name in header.names.items()}
    if wanted is None:
        check_headed(header, body, words)

    fields = sum(map(headings.is_field, header.names.values()))
    if settings.ticker_column is not None:
        ticker_column: int | None = header.column(settings.ticker_column, "ticker_column")
    else:
        ticker_column = find_ticker_column(header, body, words, fields or wanted is not None)
    joined = {
        column: next(split_heading(name, wanted), None) for column, name in header.names.items()
    }

    if settings.price_column is not None:
        of_each = {column: pair for column, pair in joined.items() if pair and pair[1] == wanted}
        if ticker_column is None and of_each and wanted not in words.values():
            return by_ticker(header, of_each, wanted)
        column = header.column(settings.price_column, "price_column")
        return Layout({column: lone_ticker(header) if ticker_column is None else ""}, ticker_column)
    if ticker_column is not None:
        others = {column: word for column, word in words.items() if column != ticker_column}
        if len(others) == 1 and not headings.FIELDS & {*others.values()}:
            return Layout(dict.fromkeys(others, ""), ticker_column, tuple(others))
        return Layout({best_close(header, others): ""}, ticker_column)
    if is_one_asset(words, fields) or (len(words) > 1 and has_one_price(header, body, words)):
        return Layout({best_close(header, words): lone_ticker(header)})
    return joined_or_wide(header, joined)


def given_assets(header: Header, settings: PriceSettings) -> Layout:
    if several(settings.asset_columns) == ["all"]:
        columns = list(header.names)
    else:
        columns = [header.column(one, "asset_columns") for one in several(settings.asset_columns)]
    if not columns or not all(map(header.names.get, columns)):
        raise header.error("asset_columns must name columns that have headings, beside the dates.")
    return Layout({column: header.names[column] for column in columns})


def check_headed(header: Header, body: Body, words: dict[int, str]) -> None:
    if unnamed := [column for column, name in header.names.items() if not name]:
        raise header.error(
            f"column {unnamed[0] + 1} holds values but has no heading. {COLUMN_ADVICE}"
        )
    if not header.names:
        raise header.error("there is no column beside the dates.")
    dates = keyword(header.cells[body.date_column]) if body.date_column < len(header.cells) else ""
    if dates in headings.DATES and (again := [k for k in words if words[k] == dates]):
        raise second_dates(header, again[0])


def second_dates(header: Header, column: int) -> ValueError:
    return header.error(
        f"column {column + 1} is a second column of dates. If each asset has its own, set "
        "date_column to all of them. Or else set asset_columns."
    )


def is_one_asset(words: dict[int, str], fields: int) -> bool:
    """Whether the headings are the fields of a single asset, such as Open, High and Close.

    `fields` counts the headings that are fields and could not be tickers.
    """
    found, known = {*words.values()}, sum(word in headings.FIELDS for word in words.values())
    mostly_fields = 2 * fields > len(words) or known == len(words) > 2
    return bool(
        found & {*headings.UNAMBIGUOUS_CLOSES}
        or (known == len(words) and any(pair <= found for pair in headings.FIELD_PAIRS))
        or (
            mostly_fields and (found & {*headings.CLOSES} or known > 2 or found <= headings.RETURNS)
        )
    )


def has_one_price(header: Header, body: Body, words: dict[int, str]) -> bool:
    """Whether one heading is a word for a price, and the rest are notes or include fields."""
    fields = [column for column in words if headings.is_field(header.names[column])]
    prices = [column for column in fields if words[column] in headings.CLOSES]
    if len(prices) != 1 or all(is_text(header, body, k) for k in words if k not in prices):
        return len(prices) == 1
    # Value is also a style of investing, and may stand among others.
    has_fields = len(fields) > 2 or any(
        words[k] in headings.NEVER_ASSETS for k in {*fields} - {*prices}
    )
    return has_fields and words[prices[0]] != "value"


def is_text(header: Header, body: Body, column: int) -> bool:
    cells = header.grid.distinct(body.rows[:1000], column)[1]
    return not any(map(looks_numeric, cells)) and not {c.lower() for c in cells} <= MISSING


def lone_ticker(header: Header) -> str:
    if ticker := stated_ticker(header) or label(header.grid.name):
        return ticker
    above = [row[0] for row in header.grid.first(header.row) if row[0] and not any(row[1:])]
    if len(above) == 1:  # a table among several, under its title
        return label(above[0])
    raise header.error("tables stand side by side, and no heading names the asset of each.")


def find_ticker_column(
    header: Header, body: Body, words: dict[int, str], fields: int
) -> int | None:
    by_word = {word: column for column, word in reversed(words.items())}
    named = [by_word[name] for name in headings.TICKERS if name in by_word]
    if named and words[named[0]] == "name":
        names = header.grid.distinct(body.rows, named[0])[1]
        if len(names) == 1 and names[0].isdigit():  # a vendor's code, which names no asset
            named = named[1:]
    has_close = any(word in headings.CLOSES for word in words.values())
    if named and (
        is_text(header, body, named[0])
        or (has_close and (fields or len(words) == 2))
        or words[named[0]] in headings.NEVER_ASSETS
        or (fields and not has_close and not headings.could_be_ticker(header.names[named[0]]))
    ):
        return named[0]
    # Text under an unknown heading names the assets only if a day has several rows.
    if (fields or len(words) == 2) and len(body.days()[1]) < len(body.rows):
        texts = [
            column
            for column, word in words.items()
            if word not in headings.FIELDS | headings.QUALIFIERS and is_text(header, body, column)
        ]
        return texts[0] if len(texts) == 1 else None
    return None


def best_close(header: Header, words: dict[int, str], wanted: str | None = None) -> int:
    for close in headings.CLOSES if wanted is None else [wanted]:
        if columns := [column for column, word in words.items() if word == close]:
            if len(columns) > 1:
                raise header.error(
                    f'{len(columns)} columns are called "{close}". Name each by its ticker, or '
                    "set price_column to a number."
                )
            return columns[0]
    names = [header.cells[column] for column in words]
    if headings.RETURNS & {*words.values()}:
        raise header.error("these are returns. Give prices, and set price_column to their heading.")
    raise header.error(
        f"no column is a close, among {listed(names)}. Set price_column to the heading of the "
        "prices."
    )


def by_ticker(header: Header, columns: dict[int, tuple[str, str]], wanted: str | None) -> Layout:
    fields: dict[str, dict[int, str]] = {}
    for column, (ticker, field) in columns.items():
        fields.setdefault(ticker, {})[column] = field
    return Layout({best_close(header, own, wanted): ticker for ticker, own in fields.items()})


def by_datastream_code(
    header: Header, columns: dict[int, tuple[str, str, str]], settings: PriceSettings
) -> Layout:
    wanted = [str(settings.price_column)] if settings.price_column else headings.DATASTREAM_PRICES
    kinds: dict[str, dict[str, int]] = {}
    for column, (_, code, kind) in columns.items():
        kinds.setdefault(code, {}).setdefault(kind, column)
    prices = {}
    for code, own in kinds.items():
        if (chosen := next((own[kind] for kind in wanted if kind in own), None)) is None:
            raise header.error(
                f"no column of {code} is a close: its types are {listed([*own])}. Set price_column "
                "to the type of the prices."
            )
        prices[chosen] = columns[chosen][0]
    counts = Counter(prices.values())
    return Layout({k: name if counts[name] == 1 else columns[k][1] for k, name in prices.items()})


def joined_or_wide(header: Header, joined: dict[int, tuple[str, str] | None]) -> Layout:
    """Find the layout of headings that join a ticker to a field, as AAPL.Close does.

    Any other heading is taken as an asset's name.
    """
    pairs = {column: pair for column, pair in joined.items() if pair}
    closed = {ticker for ticker, field in pairs.values() if field in headings.CLOSES}
    if closed and len(pairs) == len(joined):
        return by_ticker(header, pairs, None)
    counts = Counter(ticker for ticker, _ in pairs.values())
    found, plain = {}, header.names
    if any(counts[ticker] > 1 for ticker in closed):
        fields = {column: pair for column, pair in pairs.items() if pair[0] in closed}
        found = by_ticker(header, fields, None).prices
        plain = {column: name for column, name in plain.items() if column not in fields}
    check_could_be_assets(header, plain, pairs)
    return Layout(dict(sorted((found | plain).items())), None, tuple(plain))


def check_could_be_assets(
    header: Header, names: dict[int, str], pairs: dict[int, tuple[str, str]]
) -> None:
    small_tickers = len(names) > 2 and all(n.islower() and len(n) <= 5 for n in names.values())
    with_closes = {
        ticker
        for ticker, field in pairs.values()
        if field in headings.UNAMBIGUOUS_CLOSES or (field in headings.CLOSES and is_symbol(ticker))
    }
    counts = Counter([*names.values(), *(ticker for ticker, _ in pairs.values())])
    for column, name in names.items():
        if headings.could_be_ticker(name.upper() if small_tickers and name != "vol" else name):
            continue
        if headings.names_dates(name):
            raise second_dates(header, column)
        ticker, field = pairs.get(column, ("", ""))
        is_field = (
            headings.field(name) in headings.NEVER_ASSETS
            or (field in headings.NEVER_ASSETS and (counts[ticker] > 1 or field == "volume"))
            or (field in headings.OTHER_FIELDS and counts[ticker] > 1 and is_symbol(ticker))
            or (column not in pairs and bool({*re.split("[ ._:|]", name)} & with_closes))
        )
        if is_field:
            raise header.error(f'the heading "{name}" names a field, not an asset. {COLUMN_ADVICE}')
