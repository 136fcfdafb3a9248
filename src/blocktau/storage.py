"""Reads and writes result tables and facts, so that text stays text."""

import json
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

__all__ = ["read_facts", "read_table", "write_facts", "write_table"]

# A spreadsheet runs a cell that starts with one of these. An apostrophe in front keeps it text.
FORMULA_STARTS = tuple("=+-@\t\r'")


def as_text(cell: Any) -> Any:
    risky = isinstance(cell, str) and cell.lstrip(" ").startswith(FORMULA_STARTS)
    return f"'{cell}" if risky else cell


def write_table(table: pd.DataFrame, path: Path | str) -> None:
    text = table.select_dtypes(exclude=["number", "bool", "datetime"])
    safe = table.assign(**{name: column.map(as_text) for name, column in text.items()})  # type: ignore[arg-type]
    safe.rename(columns=as_text).to_csv(path, index=False, float_format="%.12g")


def read_table(path: Path | str) -> pd.DataFrame:
    table = pd.read_csv(path, keep_default_na=False, na_values=[""])
    for name in table.columns[table.dtypes == "str"]:
        table[name] = table[name].str.removeprefix("'")
    return table


def plain(value: Any) -> Any:
    """The same value in JSON's own types, with null for NaN."""
    if isinstance(value, dict):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple | np.ndarray | pd.Index):
        return [plain(item) for item in value]
    if value is pd.NaT:
        return None
    if isinstance(value, pd.Timestamp):
        return f"{value:%Y-%m-%d}"
    value = value.item() if isinstance(value, np.generic) else value
    return None if isinstance(value, float) and not np.isfinite(value) else value


def write_facts(facts: Any, path: Path | str) -> None:
    Path(path).write_text(json.dumps(plain(facts), indent=1, ensure_ascii=False), encoding="utf-8")


def read_facts(path: Path | str) -> Any:
    return json.loads(Path(path).read_text(encoding="utf-8"))
