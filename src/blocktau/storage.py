"""Reads and writes result tables and facts, so that text stays text."""

import json
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from pandas.api.types import infer_dtype

__all__ = ["read_facts", "read_table", "write_facts", "write_table"]

# A spreadsheet runs a cell that starts with one of these. An apostrophe in front keeps it text.
FORMULA_STARTS = tuple("=+-@\t\r'")


def as_text(cell: Any) -> Any:
    risky = isinstance(cell, str) and cell.lstrip(" ").startswith(FORMULA_STARTS)
    return f"'{cell}" if risky else cell


def write_table(table: pd.DataFrame, path: Path | str) -> None:
    """Write a table of results as CSV, with 12 significant digits and without its index.

    Text that a spreadsheet would run as a formula gets an apostrophe in front.

    Args:
        table: The table.
        path: The file to write.

    Examples:
        >>> import pandas as pd, blocktau as bt
        >>> bt.storage.write_table(pd.DataFrame({"ticker": ["=A"], "var": [1.5]}), "var.csv")
        >>> pd.read_csv("var.csv")
          ticker  var
        0    '=A  1.5
    """
    text = table.select_dtypes(exclude=["number", "bool", "datetime"])
    safe = table.assign(**{name: column.map(as_text) for name, column in text.items()})  # type: ignore[arg-type]
    safe.rename(columns=as_text).to_csv(path, index=False, float_format="%.12g")


def read_table(path: Path | str, text: Iterable[str] = ()) -> pd.DataFrame:
    """Read a table that the study or the report wrote, with its text as it was.

    Args:
        path: The CSV file.
        text: The columns to read as text even if they hold only numerals, such as "007".

    Returns:
        A DataFrame. Only an empty cell is missing, so a ticker such as NA stays text.

    Examples:
        >>> import pandas as pd, blocktau as bt
        >>> bt.storage.write_table(pd.DataFrame({"ticker": ["=A"], "var": [1.5]}), "var.csv")
        >>> bt.storage.read_table("var.csv")
          ticker  var
        0     =A  1.5
    """
    table = pd.read_csv(path, keep_default_na=False, na_values=[""], dtype=dict.fromkeys(text, str))
    for name in filter(lambda name: infer_dtype(table[name]) == "string", table.columns):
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
    """Write nested values as JSON, with null for NaN and ISO text for dates.

    Args:
        facts: Dictionaries and lists of Python, NumPy or pandas values.
        path: The file to write.

    Examples:
        >>> import numpy as np, blocktau as bt
        >>> bt.storage.write_facts({"mean": np.nan, "days": np.int64(3)}, "facts.json")
    """
    Path(path).write_text(json.dumps(plain(facts), indent=1, ensure_ascii=False), encoding="utf-8")


def read_facts(path: Path | str) -> Any:
    """Read a JSON file that the study or the report wrote.

    Args:
        path: The JSON file.

    Returns:
        Its content.

    Examples:
        >>> import numpy as np, blocktau as bt
        >>> bt.storage.write_facts({"mean": np.nan, "days": np.int64(3)}, "facts.json")
        >>> bt.storage.read_facts("facts.json")
        {'mean': None, 'days': 3}
    """
    return json.loads(Path(path).read_text(encoding="utf-8"))
