"""A curve for each estimator, and panels of them."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullLocator

from scripts.drawing.style import LOOKS, look

NAMES = {
    "n": "sample size $n$",
    "block_size": "block size",
    "b2": "size of the second group $b_2$",
    "tau12": r"intergroup tau $\tau_{12}$",
    "bandwidth": "bandwidth $h$",
    "mse": "MSE",
    "tau_clique": "tau within the clique",
}
Z_95 = 1.96


def exact_values(table: pd.DataFrame, y: str) -> Any:
    """Return the theory's value of a measure, or the simulated one where the theory has none."""
    if "exact_bias" not in table:
        return table.get("exact", table[y]).fillna(table[y])
    variance, bias = table["exact"], table["exact_bias"]
    return {"variance": variance, "bias": bias, "mse": variance + bias**2}[y].fillna(table[y])


def interval(ax: Axes, value: Any, se: Any) -> tuple[Any, Any]:
    """Return the ends of a 95% interval that is symmetric on the scale of the y axis."""
    error = Z_95 * se
    if ax.get_yscale() == "log":
        return value * np.exp(-error / value), value * np.exp(error / value)
    return value - error, value + error


def in_legend(name: Any) -> str:
    """Matplotlib leaves out a label that starts with an underscore."""
    return f" {name}" if str(name).startswith("_") else str(name)


def draw_curves(ax: Axes, table: pd.DataFrame, x: str, y: str) -> None:
    """Markers with 95% Monte Carlo bands. The line is the exact value, where the table has one."""
    others = [name for name in table["estimator"].unique() if name not in LOOKS]
    for name, rows in table.sort_values(x, kind="stable").groupby("estimator", sort=False):
        place = others.index(name) if name in others else None
        style, value = look(str(name), place), rows[y]
        low, high = interval(ax, value, rows[f"{y}_se"])
        ax.fill_between(rows[x], low, high, color=style["color"], alpha=0.2, linewidth=0)
        ax.plot(rows[x], exact_values(rows, y), **look(str(name), place, marker=""))
        ax.plot(rows[x], value, **look(str(name), place, linestyle=""))
        ax.plot([], [], label=in_legend(name), **style)


def over_block(table: pd.DataFrame, cell: list[str], y: str) -> pd.DataFrame:
    """Each value over block's in the same cell. They share their samples, so no band is drawn."""
    values = [y, "exact"]
    table = table.assign(exact=exact_values(table, y)).drop(columns="exact_bias", errors="ignore")
    block = table[cell].merge(table[table["estimator"] == "block"], how="left", on=cell)
    ratios = {name: table[name].to_numpy() / block[name].to_numpy() for name in values}
    return table.assign(**ratios, **{f"{y}_se": 0.0})


def log_axes(ax: Axes, x: Any = None, most_ticks: int = 10, dense: bool = True) -> None:
    """Plain numbers on a log y axis; and on a log x axis too, given its values."""
    plain = FuncFormatter(lambda value, _: f"{value:g}")
    ax.set_yscale("log")
    ax.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if dense else (1,), numticks=20))
    ax.yaxis.set_major_formatter(plain)
    ax.yaxis.set_minor_locator(NullLocator())
    if x is not None:
        ticks = np.unique(x)
        ax.set_xscale("log")
        if (ticks % 1 == 0).all():
            ax.set_xticks(ticks[:: -(-len(ticks) // most_ticks)])
        else:
            ax.xaxis.set_major_locator(LogLocator(subs=(1, 3)))
        ax.xaxis.set_major_formatter(plain)
        ax.xaxis.set_minor_locator(NullLocator())


def panels(
    figure: Figure, table: pd.DataFrame, by: list[str], columns: int, **sharing: Any
) -> Iterator[tuple[Axes, Any, pd.DataFrame]]:
    """An Axes for each combination of `by`, with that combination and its rows."""
    parts = list(table.groupby(by))
    columns = min(columns, len(parts))
    axes = figure.subplots(-(-len(parts) // columns), columns, squeeze=False, **sharing).ravel()
    for spare in range(len(parts), len(axes)):
        axes[spare].remove()
        axes[spare - columns].tick_params(labelbottom=True)
    for ax, (key, rows) in zip(axes, parts, strict=False):
        yield ax, key, rows


def finish(figure: Figure, x: str, y: str) -> Figure:
    """Name the axes, and put one legend above."""
    entries: dict[str, Any] = {}
    for ax in figure.axes:
        handles, labels = ax.get_legend_handles_labels()
        entries |= dict(zip(labels, handles, strict=True))
        low, high = ax.get_ylim()
        if ax.get_yscale() == "log" and high < 5 * low:  # too short a range for 1, 2, 5
            ax.yaxis.set_major_locator(MaxNLocator(4, steps=[1, 2, 5]))
    figure.legend(
        [*entries.values()], [*entries], loc="outside upper center", ncols=min(6, len(entries))
    )
    figure.supxlabel(NAMES.get(x, x), fontsize="medium")
    figure.supylabel(NAMES.get(y, y), fontsize="medium")
    return figure
