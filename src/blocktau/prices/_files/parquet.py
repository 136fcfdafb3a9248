"""Parquet files."""

import io
from collections.abc import Iterator
from itertools import takewhile
from typing import Any
from urllib.parse import unquote

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from blocktau.prices._files.containers import InputFile
from blocktau.prices._files.grid import (
    MAX_BYTES,
    MAX_CELLS,
    MAX_TEXT,
    Grid,
    RowBatch,
    check_size,
)
from blocktau.prices._files.workbooks import as_cell


def read_parquet(file: InputFile) -> Grid:
    """Read the table. In messages, a line is one of its rows, counted from 1."""
    from pyarrow.parquet import read_metadata

    content = io.BytesIO(file.read())
    about = read_metadata(content)
    check_size(file.place, about.num_rows * about.num_columns, MAX_CELLS, "cells")
    unpacked = sum(about.row_group(k).total_byte_size for k in range(about.num_row_groups))
    check_size(file.place, unpacked, MAX_BYTES, "bytes unpacked")
    table = pd.read_parquet(content)
    # A partitioned table keeps the column that it is split by in the names of its folders.
    for folder in takewhile(lambda name: "=" in name, file.path.parts[-2::-1]):
        key, _, value = map(unquote, folder.partition("="))
        if key not in table and key.lower() not in ("year", "month"):
            table.insert(0, key, value)
    return Grid.of(file.place, file.name, row_batches(table, file.place))


def row_batches(table: pd.DataFrame, place: str) -> Iterator[RowBatch]:
    index = [] if table.index.dtype.kind == "i" and not table.index.name else table.index.names
    headers = [[*index, *table.columns.get_level_values(k)] for k in range(table.columns.nlevels)]
    yield RowBatch.of([tuple(map(as_cell, row)) for row in headers], range(1 - len(headers), 1))
    columns: list[Any] = [table.index.get_level_values(k) for k in range(len(index))]
    columns += [column for _, column in table.items()]
    texts, numbers, size = [], [], 0
    empty = pa.repeat("", len(table))
    for column in columns:
        if column.dtype.kind == "f":
            texts.append(empty)
            numbers.append(pa.array(column.to_numpy(float, na_value=np.nan), from_pandas=True))
            continue
        codes, distinct = pd.factorize(column, use_na_sentinel=False)
        cells = RowBatch.of([[as_cell(value)] for value in distinct.tolist()] or [[""]], [])
        size += pc.binary_length(cells.texts[0]).to_numpy()[codes].sum()
        check_size(place, size, MAX_TEXT, "bytes of text or more")
        texts.append(cells.texts[0].take(codes))
        numbers.append(cells.numbers[0].take(codes))
    lines = np.arange(1, len(table) + 1)
    yield RowBatch(texts, np.full_like(lines, len(columns)), lines, numbers)
