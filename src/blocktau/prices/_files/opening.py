"""Opens a file with the reader that its content calls for, whatever its extension."""

from collections.abc import Callable

from blocktau.prices._files.containers import InputFile, named_if_damaged
from blocktau.prices._files.grid import SAMPLE_ROWS, Grid, Row
from blocktau.prices._files.parquet import read_parquet
from blocktau.prices._files.settings import FileSettings
from blocktau.prices._files.text import read_text
from blocktau.prices._files.workbooks import read_workbook


def open_grids(
    file: InputFile, settings: FileSettings, is_data: Callable[[Row], bool]
) -> list[Grid]:
    """Read a file's grids. If there are several, keep those with a row that looks like data."""
    if file.kind == "text":
        grids = [read_text(file, settings, is_data)]
    else:
        with named_if_damaged(file.place):
            is_parquet = file.kind == "parquet"
            grids = [read_parquet(file)] if is_parquet else read_workbook(file, settings.sheet)
    if not any(map(len, grids)):
        raise ValueError(f"{file.place} is empty.")
    if len(grids) > 1:
        grids = [s for s in grids if any(map(is_data, s.first(SAMPLE_ROWS)))] or grids[:1]
        if len(visible := [s for s in grids if not s.is_hidden]) == 1 < len(grids):
            grids = visible
        elif visible and (hidden := next((s for s in grids if s.is_hidden), None)):
            raise ValueError(f"{hidden.place} is hidden. Show or delete it, or set sheet.")
    if settings.header_row == 0 and file.kind != "parquet":
        return [grid.with_numbered_header() for grid in grids]
    return grids
