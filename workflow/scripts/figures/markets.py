"""What the figures of several markets share."""

from collections.abc import Callable
from itertools import cycle
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from blocktau.storage import read_table
from scripts.figures.style import new_figure

LOOKS = [("#0072B2", "o"), ("#D55E00", "s"), ("#009E73", "^"), ("#CC79A7", "D"), ("#000000", "v")]
Z = 1.96


def read_contrasts(job: Any) -> dict[str, pd.DataFrame]:
    tables = zip(job.params.markets, map(read_table, job.input.contrasts), strict=True)
    return {name: table for name, table in tables if len(table)}


def looks(markets: dict[str, pd.DataFrame]) -> dict[str, dict[str, Any]]:
    return {
        name: {"color": color, "marker": marker, "markersize": 3.5}
        for name, (color, marker) in zip(markets, cycle(LOOKS), strict=False)
    }


def draw_intervals(lines: Callable[..., Any], at: Any, rows: pd.DataFrame, color: str) -> None:
    """At 95%: thick from the number of draws alone, and thin with their overlap too."""
    for error, width in ("se", 0.5), ("monte_carlo_se", 1.6):
        reach = Z * rows[error].clip(upper=10)
        ends = np.exp(rows["log_ratio"] - reach), np.exp(rows["log_ratio"] + reach)
        lines(at, *ends, color=color, linewidth=width)


def without_draws() -> Figure:
    figure = new_figure(0.4)
    figure.text(0.5, 0.5, "No market has the days and the stocks for a draw.", ha="center")
    return figure
