"""What the figures of several markets share."""

from itertools import cycle
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from blocktau._types import Floats
from blocktau.storage import read_table
from scripts.drawing.style import new_figure

LOOKS = [("#0072B2", "o"), ("#D55E00", "s"), ("#009E73", "^"), ("#CC79A7", "D"), ("#000000", "v")]


def read_contrasts(job: Any) -> dict[str, pd.DataFrame]:
    tables = zip(job.params.markets, map(read_table, job.input.contrasts), strict=True)
    return {name: table for name, table in tables if len(table)}


def looks(markets: dict[str, pd.DataFrame]) -> dict[str, dict[str, Any]]:
    return {
        name: {"color": color, "marker": marker, "markersize": 3.5, "elinewidth": 0.8}
        for name, (color, marker) in zip(markets, cycle(LOOKS), strict=False)
    }


def error_bars(rows: pd.DataFrame) -> Floats:
    """The distances from each median to its interval's ends, or NaN where it has no interval."""
    distances = np.array([rows["median"] - rows["low"], rows["high"] - rows["median"]])
    return np.where(np.isfinite(distances), distances, np.nan)


def without_windows() -> Figure:
    figure = new_figure(0.4)
    figure.text(0.5, 0.5, "No market has the days and the assets for these windows.", ha="center")
    return figure
