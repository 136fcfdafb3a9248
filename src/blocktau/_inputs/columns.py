"""The names and the number of a table's columns, to which labelled arguments are matched."""

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

MAX_NAMES_SHOWN = 8


class Columns:
    """There are `p` columns. `labels` is their pandas Index, or None if they have no names."""

    def __init__(self, p: int, labels: Any = None) -> None:
        self.p, self.labels, self.is_frame = p, labels, labels is not None
        self.names: Sequence[Hashable] = range(p) if labels is None else labels

    def describe(self, columns: Any) -> str:
        """Name the columns at these positions, for a message."""
        names = [self.names[column] for column in columns[:MAX_NAMES_SHOWN]]
        shown = ", ".join(repr(n.item() if isinstance(n, np.generic) else n) for n in names)
        more = f" and {len(columns) - len(names)} more" if len(columns) > len(names) else ""
        return f"{'column' if len(columns) == 1 else 'columns'} {shown}{more}"
