"""The figures of an experiment that has no script of its own: one for each measure."""

from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure

from blocktau.storage import read_facts, read_table
from scripts.drawing.curves import exact_values, finish, in_legend, interval, log_axes, panels
from scripts.drawing.style import LOOKS, look, new_figure, replace_unprintable, save
from scripts.job import running

MOST_PANELS = 12
# The order in which the spare looks are used. Light blue comes last, since it resembles block's.
OWN_LOOKS = (0, 4, 2, 3, 5, 1)
AXIS_NAMES = {"length": "mean length of the interval", "rejection": "rejection rate"}


def arrange(
    table: pd.DataFrame, grid: list[str], measure: str
) -> tuple[pd.DataFrame, str, list[str]]:
    """Return the rows to draw, the setting along the x axis, and those that make the panels.

    A conditional bias is drawn against z, since its signs would cancel in a mean.
    """
    settings = dict.fromkeys([*grid, *table.columns[: list(table.columns).index("estimator")]])
    varied = [key for key in settings if table[key].nunique(dropna=False) > 1]
    numeric = [key for key in varied if table[key].dtype.kind in "if" and table[key].notna().all()]
    if (table["scope"] == "point").any() and (measure == "bias" or not numeric):
        return table[table["scope"] == "point"], "z", varied
    x = [*numeric, *varied, "n" if "n" in table else "replications"][0]
    return table[table["scope"] != "point"], x, [key for key in varied if key != x]


def shown(value: Any) -> str:
    return f"{value:.15g}" if isinstance(value, float) else str(value)


def known_values(rows: pd.DataFrame, measure: str) -> Any:
    """Return the exact values, with NaN where the theory has none."""
    if measure not in ("mse", "bias"):
        return np.nan * rows[measure]
    return exact_values(rows.assign(**{measure: np.nan}), measure)


def draw_estimators(ax: Axes, table: pd.DataFrame, x: str, measure: str, as_points: bool) -> None:
    """Where the theory gives any value, every line is one. Otherwise the lines join the markers.

    Estimators stand side by side if `as_points`, as they must where x has no order.
    """
    names, has_theory = [*table["estimator"].unique()], known_values(table, measure).notna().any()
    others = [name for name in names if name not in LOOKS]
    for name, rows in table.sort_values(x, kind="stable").groupby("estimator", sort=False):
        if rows[measure].isna().all():
            continue
        place = OWN_LOOKS[others.index(name) % len(OWN_LOOKS)] if name in others else None
        style = partial(look, str(name), place)
        color = style()["color"]
        value, exact, at = rows[measure], known_values(rows, measure), rows[x]
        low, high = interval(ax, value, rows[f"{measure}_se"])
        if as_points:
            at = at + 0.6 * ((names.index(name) + 0.5) / len(names) - 0.5)
            ax.vlines(at, low, high, color, linewidth=0.8)
            ax.hlines(exact, at - 0.25 / len(names), at + 0.25 / len(names), color)
        else:
            ax.fill_between(at, low, high, color=color, alpha=0.2, linewidth=0)
            ax.plot(at, exact if has_theory else value, **style(marker=""))
        ax.plot(at, value, label=in_legend(name), **style(linestyle=""))


def has_lone_points(table: pd.DataFrame, x: str) -> bool:
    """Return whether a panel has only one value of x, where a band would have no width."""
    return bool(table.groupby(" panel")[x].nunique().min() == 1)


def draw_reference(ax: Axes, measure: str, level: float) -> None:
    """Draw the value that a right method has: no bias, and the nominal level."""
    if measure == "bias":
        ax.axhline(0, color="grey", linewidth=0.5)
    elif measure in ("coverage", "rejection"):
        nominal = level if measure == "coverage" else 1 - level
        label = f"nominal level {nominal:.10g}"
        ax.axhline(nominal, color="grey", linewidth=0.8, linestyle="--", label=label)


def axis_name(measure: str, is_integrated: bool) -> str:
    if measure.startswith("mean_"):
        return f"mean of {measure.removeprefix('mean_')}"
    return "MISE" if measure == "mse" and is_integrated else AXIS_NAMES.get(measure, measure)


def without_values(measure: str) -> Figure:
    figure = new_figure(0.5)
    words = f"No estimator has a finite value of the measure {measure}."
    figure.text(0.5, 0.5, words, ha="center")
    return figure


def draw(table: pd.DataFrame, grid: list[str], measure: str = "mse", level: float = 0.95) -> Figure:
    table, x, others = arrange(table.replace({measure: {np.inf: np.nan}}), grid, measure)
    if table[measure].isna().all():
        return without_values(measure)
    titles = [
        ", ".join(f"{key} = {shown(row[key])}" for key in others if pd.notna(row[key]))
        for row in table.to_dict("records")
    ]
    places, names = pd.factorize(pd.Series(titles))
    table = table.assign(**{" panel": places})[places < MOST_PANELS]
    labels = None
    if table[x].dtype.kind not in "if" or table[x].isna().any() or has_lone_points(table, x):
        codes, labels = pd.factorize(table[x].map(shown))
        table = table.assign(**{x: codes})
    figure = new_figure(1 + 1.9 * -(-min(len(names), MOST_PANELS) // 3))
    for ax, (place,), rows in panels(figure, table, [" panel"], 3, sharey=measure != "mse"):
        draw_reference(ax, measure, level)
        is_wide = x != "z" and table[x].min() > 0 and table[x].max() > 4 * table[x].min()
        if measure == "mse" and rows["mse"].min() > 0:
            log_axes(ax, rows[x] if is_wide else None)
        elif is_wide:
            ax.set_xscale("log")
        if labels is not None:
            ax.set_xticks(range(len(labels)), [*labels], parse_math=False)
            ax.set_xlim(-0.5, len(labels) - 0.5)
        elif rows[x].nunique() <= 6:
            ax.set_xticks(ticks := rows[x].unique(), [f"{tick:g}" for tick in ticks])
            ax.set_xticks([], minor=True)
        draw_estimators(ax, rows, x, measure, labels is not None)
        ax.set_title(names[place], parse_math=False, fontsize=8)
    if len(names) > MOST_PANELS:
        figure.axes[0].set_ylabel(f"the first {MOST_PANELS} of {len(names)} panels", fontsize=7)
    is_integrated = bool((table["scope"] == "integrated").any())
    replace_unprintable(finish(figure, x, axis_name(measure, is_integrated)))
    return figure


if __name__ == "__main__":
    with running(globals()) as job:
        design, files = read_facts(job.input.design), job.outputs()
        table = read_table(job.input.table, text=design["text_settings"])
        figures = {
            measure: draw(table, [*design["grid"]], measure, design["nominal_level"])
            for measure in design["measures"]
        }
        save(figures["mse"], files[:2])
        save(figures["bias"], files[2:4])
        with PdfPages(files[4], metadata={"CreationDate": None}) as pages:
            for figure in figures.values():
                pages.savefig(figure)
