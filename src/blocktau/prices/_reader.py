"""Reads price files of any layout into one table."""

import os
import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa

from blocktau._types import Floats, Indices
from blocktau.prices._files.containers import InputFile, files_under
from blocktau.prices._files.grid import BATCH_CELLS, MAX_CELLS, check_size
from blocktau.prices._files.opening import open_grids
from blocktau.prices._files.settings import Column
from blocktau.prices._layout import headings
from blocktau.prices._layout.body import looks_dated
from blocktau.prices._layout.quotes import Quotes, quotes_of
from blocktau.prices._layout.settings import PriceSettings


def read_prices(
    path: str | os.PathLike[str],
    *,
    date_format: str | None = None,
    decimal: str | None = None,
    date_column: Column | Sequence[Column] | None = None,
    ticker_column: Column | None = None,
    price_column: Column | None = None,
    asset_columns: Column | Sequence[Column] | None = None,
    where: Mapping[str, Column | Sequence[Column]] | None = None,
    header_row: int | None = None,
    sheet: str | int | None = None,
    encoding: str | None = None,
    separator: str | None = None,
) -> pd.DataFrame:
    r"""Read daily prices from a file or a folder, in the layout that its vendor gave it.

    Most files need no setting, and an error names the setting that a file does need. In a setting,
    a column is given by its heading, or by its number from 1.

    Args:
        path: A CSV, TSV, Excel or Parquet file; or a folder, .zip or .gz of such files. A file may
            have a column for each asset, or a row for each date and asset. Adjusted closes are
            preferred to other prices.
        date_format: The form of the dates, as for `strptime`, if day and month are ambiguous.
        decimal: The decimal mark, "." or ",", if no number shows which it is.
        date_column: The column of dates; or several columns, if each asset has its own.
        ticker_column: The column in which each row names its asset.
        price_column: The field that holds the prices, such as "Close".
        asset_columns: The columns that each hold the prices of one asset, or "all".
        where: The values of the rows to keep, by heading, such as `{"SERIES": "EQ"}`.
        header_row: The number of the line with the headings, from 1; or 0 if there is none.
        sheet: The one sheet of a workbook to read, by name or by number from 1.
        encoding: The encoding of a text file, such as "gbk". By default it is detected.
        separator: The character between the cells of a text file. By default it is detected.

    Returns:
        A DataFrame with a row for each date, oldest first, and a column for each asset. A missing
        price is NaN. If the file states currencies or splits, they are in `attrs["currencies"]`
        and `attrs["splits"]`.

    Raises:
        FileNotFoundError: If there is no such file or folder.
        ValueError: If anything is ambiguous, wrong or too large. The message gives the file, the
            line and the cause.

    Examples:
        >>> import blocktau as bt
        >>> from pathlib import Path
        >>> _ = Path("prices.csv").write_text("Date;A;B\n30.01.2024;1,5;20\n31.01.2024;1,6;\n")
        >>> bt.read_prices("prices.csv")
                      A     B
        date
        2024-01-30  1.5  20.0
        2024-01-31  1.6   NaN
    """
    settings = PriceSettings(
        date_format=date_format,
        decimal=decimal,
        date_column=date_column,
        ticker_column=ticker_column,
        price_column=price_column,
        asset_columns=asset_columns,
        where=where,
        header_row=header_row,
        sheet=sheet,
        encoding=encoding,
        separator=separator,
    )
    files = files_under(Path(path).expanduser())
    quotes = [part for file in files for part in quotes_in(file, settings)]
    if not quotes:
        raise ValueError(f"{path}: no row has the values that where asks for.")
    # Free the grids' text before the table needs as much memory.
    pa.default_memory_pool().release_unused()
    prices = combine(quotes, path)
    check_spellings(prices, quotes)
    if all(np.isnan(part.values).all() for part in quotes):
        raise ValueError(f"{path} holds dates but no prices.")
    if are_gross_returns(prices):
        raise ValueError(
            f"{path}: every column jitters around 1, as gross returns do. Give prices."
        )
    if stated := [part for part in quotes if part.split_factors is not None]:
        factors = [part._replace(values=part.split_factors) for part in stated]  # type: ignore[arg-type]
        prices = adjusted(prices, combine(factors, path))
    if currencies := {ticker: code for part in quotes for ticker, code in part.currencies.items()}:
        prices.attrs["currencies"] = currencies
    # A dollar sign may be any country's, so the signs serve only to show that currencies differ.
    signs = {ticker: code for part in quotes for ticker, code in part.signs.items()}
    if len(set(signs.values())) > 1:
        prices.attrs["signs"] = signs
    return prices


def quotes_in(file: InputFile, settings: PriceSettings) -> Iterator[Quotes]:
    grids = open_grids(file, settings, lambda row: looks_dated(row, settings.date_format))
    of_fields = headings.NEVER_ASSETS - {*headings.PRICES}  # such as a sheet of dividends
    for grid in [
        grid
        for grid in grids
        if not (headings.is_field(grid.name) and headings.field(grid.name) in of_fields)
    ] or grids:
        try:
            yield from quotes_of(grid, settings)
        except ValueError as error:
            advice = " Set sheet, if this one holds no prices." * (len(grids) > 1)
            raise ValueError(f"{error}{advice}") from None


def combine(quotes: list[Quotes], path: object) -> pd.DataFrame:
    """Merge the quotes into one table. A price may be repeated only with the same value."""
    tickers = list(dict.fromkeys(ticker for part in quotes for ticker in part.tickers))
    places = {ticker: place for place, ticker in enumerate(tickers)}
    dates = np.unique(np.concatenate([part.dates for part in quotes]))
    check_size(path, len(dates) * len(tickers), MAX_CELLS, "cells")

    index = pd.DatetimeIndex(dates.astype("M8[s]"), name="date").as_unit("us")
    if len(quotes) == 1 and (only := quotes[0]).values.shape == (len(dates), len(tickers)):
        days = only.dates[only.days[:, 0]]  # a wide table with rising dates needs no rearranging
        if (days == dates).all() and only.tickers == tickers:
            return pd.DataFrame(only.values, index, tickers, copy=False)

    def entries() -> Iterator[tuple[Quotes, Indices, Indices, Floats]]:
        """Yield batches of rows: their `Quotes`, line numbers, flat table indices and prices."""
        for part in quotes:
            starts = dates.searchsorted(part.dates) * len(tickers)
            columns = np.array([places[ticker] for ticker in part.tickers])
            step = max(1, BATCH_CELLS // part.values.shape[1])
            for rows in (slice(k, k + step) for k in range(0, len(part.values), step)):
                assets = part.assets[rows] if len(part.assets) > 1 else part.assets
                cells = starts[part.days[rows]] + columns[assets]
                yield part, part.lines[rows], cells, part.values[rows]

    table = np.full(len(dates) * len(tickers), np.nan)
    for _, _, cells, values in entries():
        given = ~np.isnan(values)
        table[cells[given]] = values[given]
    for part, lines, cells, values in entries():
        if (clash := (table[cells] != values) & ~np.isnan(values)).any():
            cell = cells[clash][0]
            there = next(
                f"{other.place}, line {own_lines[same.any(axis=1)][0]}"
                for other, own_lines, own_cells, own in entries()
                if (same := (own_cells == cell) & (own == table[cell])).any()
            )
            day, asset = divmod(cell, len(tickers))
            raise ValueError(
                f"{part.place}, line {lines[clash.any(axis=1)][0]}: {tickers[asset]} has the price "
                f"{values[clash][0]:.10g} on {index[day]:%Y-%m-%d}, but {table[cell]:.10g} in "
                f"{there}. Keep one price a day. If they are of two assets, set ticker_column."
            )
    return pd.DataFrame(table.reshape(len(dates), len(tickers)), index, tickers, copy=False)


def adjusted(prices: pd.DataFrame, factors: pd.DataFrame) -> pd.DataFrame:
    """Divide prices by their cumulative split factors, so that each asset's last is unchanged.

    The splits are kept in `attrs`, since shares that were held before one must be multiplied by it.
    """
    factors = factors.where(factors > 0).reindex_like(prices).ffill().bfill().fillna(1)
    result, ratios = prices / (factors / factors.iloc[-1]), (factors.shift() / factors)[1:]
    result.attrs["splits"] = {
        ticker: {f"{day:%Y-%m-%d}": ratio for day, ratio in own[own != 1].items()}
        for ticker, own in ratios.items()
    }
    return result


def check_spellings(prices: pd.DataFrame, quotes: list[Quotes]) -> None:
    """Refuse two tickers that look alike and never share a day: they are one asset misspelled."""
    seen: dict[str, str] = {}
    for ticker in prices.columns:
        visible = re.sub(r"\x1b\[[0-9;]*m|<[^<>]*>|&nbsp;|[\t\n].*", "", ticker)
        other = seen.setdefault(
            unicodedata.normalize("NFKC", visible).casefold().strip(".*"), ticker
        )
        if other != ticker and not (prices[ticker].notna() & prices[other].notna()).any():
            rare = min(ticker, other, key=lambda name: prices[name].count())
            part = next(part for part in quotes if rare in part.tickers)
            line = part.lines[np.argmax((part.assets == part.tickers.index(rare)).any(axis=1))]
            raise ValueError(
                f"{part.place}, line {line}: {other!r} and {ticker!r} look like one "
                "ticker. Spell it one way."
            )


def are_gross_returns(prices: pd.DataFrame) -> bool:
    """Whether the columns look like gross returns, 1 + r.

    Prices near 1 are strongly autocorrelated, and gross returns are not.
    """
    if len(prices) < 12 or not all(0.98 <= column.mean() <= 1.02 for _, column in prices.items()):
        return False
    spread = prices.std()
    return bool((spread > 0.002).all() and (prices.diff().std() / spread).mean() > 1.2)
