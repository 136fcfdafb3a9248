"""Excel and Parquet. Their typed cells become text that can be read in only one way."""

import datetime
import io
import warnings
from collections.abc import Iterable, Iterator
from decimal import Decimal
from pathlib import Path
from typing import Any
from zipfile import ZipFile

import pandas as pd

from blocktau.prices.sheet import MAX_BYTES, MAX_CELLS, Sheet, check_size, name_of


def as_text(value: Any) -> str:
    if isinstance(value, float | Decimal) and value == value:
        text = repr(float(value)).removesuffix(".0")
        return (
            text + "0" if text[-4:-3] == "." and "e" not in text else text
        )  # 1.234 could be 1,234
    if value is None or pd.isna(value) is True:
        return ""
    return value.isoformat() if isinstance(value, datetime.date) else str(value).strip()


def sheet_of(place: str, name: str, table: Iterable[Iterable[Any]], first_line: int = 1) -> Sheet:
    rows, lines = [], []
    for line, cells in enumerate(table, first_line):
        if any(row := tuple(map(as_text, cells))):
            rows.append(row)
            lines.append(line)
    return Sheet(place, name, rows, lines, dots_are_decimal=False)


def read_excel(path: Path, zipped: bool) -> Iterator[Sheet]:
    if zipped:
        with ZipFile(path) as archive:
            members = archive.infolist()
        if not any(member.filename.startswith("xl/") for member in members):
            raise ValueError(
                f"{path} is an archive, not an Excel workbook. Unpack it, or save as .xlsx."
            )
        check_size(path, sum(member.file_size for member in members), MAX_BYTES, "bytes unpacked")
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)  # about styles and extensions, not values
        content = io.BytesIO(path.read_bytes())
        tables = pd.read_excel(content, sheet_name=None, header=None, dtype=object, na_filter=False)
    filled = {name: table for name, table in tables.items() if table.size}
    for name, table in filled.items():
        place, own = (
            (f"{path}, sheet {name}", name) if len(filled) > 1 else (str(path), name_of(path))
        )
        yield sheet_of(place, own, table.to_numpy().tolist())


def read_parquet(path: Path) -> Sheet:
    """A line is a row of the table, counted from 1."""
    from pyarrow.parquet import read_metadata

    metadata = read_metadata(path)
    check_size(path, metadata.num_rows * metadata.num_columns, MAX_CELLS, "cells")
    table = pd.read_parquet(path)
    index = [] if table.index.dtype.kind == "i" and not table.index.name else table.index.names
    labels = [table.index.get_level_values(k).tolist() for k in range(len(index))]
    headers = [[*index, *table.columns.get_level_values(k)] for k in range(table.columns.nlevels)]
    body = zip(*labels, *(column.tolist() for _, column in table.items()), strict=True)
    return sheet_of(str(path), name_of(path), [*headers, *body], first_line=1 - len(headers))
