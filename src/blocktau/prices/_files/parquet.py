"""Parquet. Its typed columns become text that can be read in only one way."""

import io
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from blocktau.prices._files.containers import InputFile
from blocktau.prices._files.grid import (
    MAX_BYTES,
    MAX_CELLS,
    Cells,
    Grid,
    RowBatch,
    check_size,
)
from blocktau.prices._files.workbooks import as_text


def read_parquet(file: InputFile) -> Grid:
    """A line is a row of the table, counted from 1."""
    from pyarrow.parquet import read_metadata

    content = io.BytesIO(file.read())
    about = read_metadata(content)
    check_size(file.place, about.num_rows * about.num_columns, MAX_CELLS, "cells")
    unpacked = sum(about.row_group(k).total_byte_size for k in range(about.num_row_groups))
    check_size(file.place, unpacked, MAX_BYTES, "bytes unpacked")
    return Grid.of(file.place, file.name, row_batches(pd.read_parquet(content)))


def row_batches(table: pd.DataFrame) -> Iterator[RowBatch]:
    index = [] if table.index.dtype.kind == "i" and not table.index.name else table.index.names
    headers = [[*index, *table.columns.get_level_values(k)] for k in range(table.columns.nlevels)]
    yield RowBatch.of([tuple(map(as_text, row)) for row in headers], range(1 - len(headers), 1))
    columns: list[Any] = [table.index.get_level_values(k) for k in range(len(index))]
    columns += [column for _, column in table.items()]
    lines = np.arange(1, len(table) + 1)
    yield RowBatch([texts(c.array) for c in columns], np.full_like(lines, len(columns)), lines)


def texts(values: Any) -> Cells:
    if values.dtype.kind == "f":
        numbers = pa.array(values.to_numpy(np.float64, na_value=np.nan), from_pandas=True)
        written = numbers.cast(pa.string()).fill_null("")
        return pc.replace_substring_regex(written, r"\.(\d{3})$", r".\10")  # 1.234 could be 1,234
    codes, distinct = pd.factorize(values, use_na_sentinel=False)
    return pa.array(map(as_text, distinct.tolist()), pa.string()).take(codes)
