"""Opens a file by what it holds, whatever its name says."""

from collections.abc import Callable

from blocktau.prices._files.containers import Stored, named_if_damaged
from blocktau.prices._files.grid import SAMPLE_ROWS, Row, Sheet
from blocktau.prices._files.parquet import read_parquet
from blocktau.prices._files.text import read_text
from blocktau.prices._files.workbooks import read_workbook
from blocktau.prices._settings import FileSettings


def open_sheets(
    stored: Stored, settings: FileSettings, is_data: Callable[[Row], bool]
) -> list[Sheet]:
    """The sheets of a file. Of several, only those with some row that looks like data."""
    if stored.kind == "text":
        sheets = [read_text(stored, settings, is_data)]
    else:
        with named_if_damaged(stored.place):
            is_parquet = stored.kind == "parquet"
            sheets = [read_parquet(stored)] if is_parquet else read_workbook(stored, settings.sheet)
    if not any(map(len, sheets)):
        raise ValueError(f"{stored.place} is empty.")
    if len(sheets) > 1:
        sheets = [s for s in sheets if any(map(is_data, s.first(SAMPLE_ROWS)))] or sheets[:1]
    if settings.header_row == 0 and stored.kind != "parquet":
        return [sheet.under_numbers() for sheet in sheets]
    return sheets
