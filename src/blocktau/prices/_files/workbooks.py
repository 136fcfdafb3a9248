"""Excel workbooks, in the .xlsx and .xls formats."""

import datetime
import io
import re
import unicodedata
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from dataclasses import replace
from decimal import Decimal
from functools import lru_cache, partial
from typing import Any
from zipfile import ZipFile

import pandas as pd

from blocktau.prices._files.containers import InputFile
from blocktau.prices._files.grid import (
    BATCH_CELLS,
    MAX_CELLS,
    MAX_TEXT,
    Grid,
    Marked,
    RowBatch,
    check_size,
)
from blocktau.prices._files.settings import listed, numbered

# For each sheet, whether it is hidden, and a function that gives its rows.
Tables = dict[str, tuple[bool, Callable[[], Iterable[Iterable[Any]]]]]
# For the parts read here, Strict OOXML differs from ordinary .xlsx only in its schema URLs.
STRICT = re.compile(
    rb"http://purl\.oclc\.org/ooxml/(spreadsheetml|officeDocument|drawingml)/(main|relationships)"
)
USUAL = rb"http://schemas.openxmlformats.org/\1/2006/\2"
# A program that writes a formula without calculating it stores no result. Or it stores 0, and asks
# that the workbook be calculated when it is opened.
UNCALCULATED = rb'<c r="(\w+)"(?![^>]*t="str")[^>]*><f[^>]*>(?:[^<]*</f>)?(?:<v ?/>|<v>%b</v>)?</c>'
AS_TEXT = rb'<c r="\1" t="str"><v>#FORMULA! Open and save the workbook to calculate it</v></c>'
EXCEL_ROWS = 2**20
# In a format, [$€-407] and "€" both show a euro sign, and [$-407] only names a language.
CURRENCY_IN_FORMAT = re.compile(
    r'\[\$([^-\]]+)|"\s*([A-Z]{3}|kr\.?|[A-Z]{0,2}\$)\s*"|([€£¥₹₩]|\$(?!-))'
)


@lru_cache(maxsize=2**10)
def mark_of(number_format: str) -> str:
    """Return the currency or the percent sign that a cell's format shows, if any."""
    shown = re.sub("[_*].", "", unicodedata.normalize("NFKC", number_format))  # without padding
    if found := CURRENCY_IN_FORMAT.search(shown):
        return found[found.lastindex or 0]
    return "%" if "%" in re.sub(r'"[^"]*"|\\.', "", shown) else ""


def with_mark(value: Any, number_format: str | None) -> Any:
    if type(value) not in (int, float) or not (mark := mark_of(number_format or "")):
        return value
    number = Marked(value)
    number.mark = mark
    return number


def as_cell(value: Any) -> str | float:
    """Convert a value to a float or text. A date becomes ISO text, which is unambiguous."""
    if isinstance(value, Marked):
        return value
    if isinstance(value, float | Decimal) or (type(value) is int and abs(value) <= 2**53):
        return float(value) if value == value else ""
    if value is None or pd.isna(value) is True:
        return ""
    return value.isoformat() if isinstance(value, datetime.date) else str(value).strip()


def row_batches(table: Iterable[Iterable[Any]], place: str) -> Iterator[RowBatch]:
    rows: dict[int, list[str | float]] = {}
    size = text = widest = 0
    for line, cells in enumerate(table, 1):
        row = [*map(as_cell, cells)]
        text += sum(len(cell) for cell in row if isinstance(cell, str))
        check_size(place, size := size + len(row), MAX_CELLS, "cells or more")
        check_size(place, text, MAX_TEXT, "characters or more")
        check_size(place, line, EXCEL_ROWS, "rows or more")
        if len(rows) * (widest := max(widest, len(row))) > 4 * BATCH_CELLS:
            yield RowBatch.of([*rows.values()], [*rows])
            rows, widest = {}, len(row)
        if row.count("") < len(row):
            rows[line] = row
    yield RowBatch.of([*rows.values()], [*rows])


def in_usual_schemas(content: bytes) -> io.BytesIO:
    """Copy a workbook, with the ordinary schema URLs, and an error in each uncalculated formula.

    The copy is uncompressed, so that no part can unpack to more than its declared size.
    """
    copy = io.BytesIO()
    with ZipFile(io.BytesIO(content)) as book, ZipFile(copy, "w") as usual:
        parts = {}
        for entry in book.infolist():
            with book.open(entry) as part:
                parts[entry.filename] = STRICT.sub(USUAL, part.read(entry.file_size + 1))
        is_stale = b'fullCalcOnLoad="1"' in parts.get("xl/workbook.xml", b"")
        for name, text in parts.items():
            usual.writestr(
                name,
                re.sub(UNCALCULATED % (b"0?" * is_stale), AS_TEXT, text) if b"<f" in text else text,
            )
    return copy


def tables_of_xlsx(book: Any) -> Tables:
    def rows(table: Any) -> Iterable[Iterable[Any]]:
        if table not in book.worksheets:  # a chart counts among the sheets
            return []
        table.reset_dimensions()  # some programs write wrong sheet dimensions
        return ([with_mark(cell.value, cell.number_format) for cell in row] for row in table.rows)

    return {
        t.title: (t.sheet_state != "visible", partial(rows, t))
        for t in map(book.__getitem__, book.sheetnames)
    }


def tables_of_xls(content: bytes) -> tuple[Tables, bool]:
    import xlrd

    book = xlrd.open_workbook(
        file_contents=content, logfile=io.StringIO(), ragged_rows=True, formatting_info=True
    )

    def value(cell: Any) -> Any:
        if cell.ctype == xlrd.XL_CELL_DATE:
            moment = xlrd.xldate_as_datetime(cell.value, book.datemode)
            return moment.time() if cell.value < 1 else moment
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code[cell.value]
        if cell.ctype == xlrd.XL_CELL_NUMBER:
            number_format = book.format_map.get(book.xf_list[cell.xf_index].format_key)
            return with_mark(cell.value, number_format and number_format.format_str)
        return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value

    def rows(table: Any) -> Iterable[Iterable[Any]]:
        return (map(value, row) for row in table.get_rows())

    return {t.name: (t.visibility > 0, partial(rows, t)) for t in book.sheets()}, book.datemode == 1


def read_workbook(file: InputFile, wanted: str | int | None) -> list[Grid]:
    """Read the sheet `wanted`, or all non-empty sheets if it is None."""
    if file.kind == "xls":
        return sheets_of(file, *tables_of_xls(file.read()), wanted)
    from openpyxl import load_workbook

    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)  # about styles and extensions, not values
        content = in_usual_schemas(file.read())
        with closing(load_workbook(content, read_only=True, data_only=True)) as book:
            return sheets_of(file, tables_of_xlsx(book), book.epoch.year == 1904, wanted)


def sheets_of(
    file: InputFile, tables: Tables, from_1904: bool, wanted: str | int | None
) -> list[Grid]:
    names = chosen = list(tables)
    if wanted is not None:
        chosen = [name for name in names if name.casefold() == str(wanted).casefold()]
        chosen = chosen or [names[k] for k in numbered(wanted, len(names))]
        if not chosen:
            raise ValueError(f'{file.place}: sheet is "{wanted}", and it has {listed(names)}.')
    sheets, size = [], 0
    for name in chosen:
        place = f"{file.place}, sheet {name}"
        if len(sheet := Grid.of(place, name, row_batches(tables[name][1](), place))):
            first_day = datetime.date(1904, 1, 1) if from_1904 else sheet.first_day
            sheets.append(replace(sheet, first_day=first_day, is_hidden=tables[name][0]))
        check_size(file.place, size := size + sheet.widths.sum(), MAX_CELLS, "cells or more")
    if len(sheets) == 1 and (wanted is None or len(names) == 1):
        return [replace(sheets[0], place=file.place, name=file.name)]
    return sheets
