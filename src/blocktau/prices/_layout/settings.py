"""The settings that say which columns hold what, and the search for a column by its heading."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from blocktau.prices._files.grid import Grid, Row
from blocktau.prices._files.settings import Column, FileSettings, listed, numbered
from blocktau.prices._layout.names import keyword, label


@dataclass(frozen=True)
class PriceSettings(FileSettings):
    date_format: str | None = None
    date_column: Column | Sequence[Column] | None = None
    ticker_column: Column | None = None
    price_column: Column | None = None
    asset_columns: Column | Sequence[Column] | None = None
    where: Mapping[str, Column | Sequence[Column]] | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        is_long = self.ticker_column is not None or self.price_column is not None
        if self.asset_columns is not None and is_long:
            raise ValueError(
                "asset_columns is for a file with a column for each asset, and ticker_column and "
                "price_column are for other files. Set one kind."
            )
        if not isinstance(self.where, Mapping | None):
            raise ValueError(f"where must map a heading to values, and is {self.where!r}.")


def several(columns: Column | Sequence[Column] | None) -> list[Column]:
    if columns is None:
        return []
    return [columns] if isinstance(columns, str | int) else list(columns)


def columns_headed(row: Row, wanted: Column) -> list[int]:
    """Return the columns with exactly that heading, or else ignoring case and punctuation."""
    text = label(str(wanted))
    exact = [k for k, cell in enumerate(row) if label(cell) == text]
    if exact or not (word := keyword(text)) or word.isdigit():
        return exact
    return [k for k, cell in enumerate(row) if keyword(cell) == word]


def column_of(grid: Grid, header: int, row: Row, wanted: Column, setting: str) -> int:
    """The one column that a setting names. `row` holds the headings."""
    found = columns_headed(row, wanted) or numbered(wanted, int(grid.widths.max()))
    if len(found) > 1:
        raise grid.error(
            header,
            f'{len(found)} columns are called "{wanted}". Set {setting} to a number.',
            setting,
        )
    if not found:
        raise grid.error(header, f'{setting} is "{wanted}", and the headings are {listed(row)}.')
    return found[0]
