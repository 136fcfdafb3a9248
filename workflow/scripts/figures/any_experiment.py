"""The figures of an experiment that has no script of its own: its MSE, and its bias."""

import pandas as pd
from matplotlib.figure import Figure

from blocktau.storage import read_table
from scripts.figures.curves import draw_curves, finish, log_axes, panels
from scripts.figures.style import new_figure, replace_unprintable, save
from scripts.job import running

MOST_PANELS = 12


def arrange(table: pd.DataFrame, grid: list[str]) -> tuple[pd.DataFrame, str, list[str]]:
    """Return the rows to draw, the setting along the x axis, and those that make the panels."""
    settings = dict.fromkeys([*grid, *table.columns[: list(table.columns).index("estimator")]])
    varied = [key for key in settings if table[key].nunique(dropna=False) > 1]
    numeric = [key for key in varied if table[key].dtype.kind in "if" and table[key].notna().all()]
    if "z" in table and not numeric:
        return table[table["scope"] == "point"], "z", varied
    x = [*numeric, *varied, "n"][0]
    return table[table["scope"] != "point"], x, [key for key in varied if key != x]


def draw(table: pd.DataFrame, grid: list[str], measure: str = "mse") -> Figure:
    table, x, others = arrange(table, grid)
    titles = [
        ", ".join(f"{key} = {row[key]}" for key in others if pd.notna(row[key]))
        for row in table.to_dict("records")
    ]
    places, names = pd.factorize(pd.Series(titles))
    table = table.assign(**{" panel": places})[places < MOST_PANELS]
    labels = None
    if table[x].dtype.kind not in "if" or table[x].isna().any():
        codes, labels = pd.factorize(table[x].map(str))
        table = table.assign(**{x: codes})
    figure = new_figure(1 + 1.9 * -(-min(len(names), MOST_PANELS) // 3))
    for ax, (place,), rows in panels(figure, table, [" panel"], 3, sharey=measure == "bias"):
        if measure == "bias":
            ax.axhline(0, color="grey", linewidth=0.5)
        is_wide = table[x].min() > 0 and table[x].max() > 4 * table[x].min()
        if measure == "mse" and (rows["mse"] > 0).all():
            log_axes(ax, rows[x] if is_wide else None)
        elif is_wide:
            ax.set_xscale("log")
        if labels is not None:
            ax.set_xticks(range(len(labels)), [*labels], parse_math=False)
        elif rows[x].nunique() <= 6:
            ax.set_xticks(ticks := rows[x].unique(), [f"{tick:g}" for tick in ticks])
            ax.set_xticks([], minor=True)
        draw_curves(ax, rows, x, measure)
        if rows[x].nunique() == 1:  # a band has no width there
            ax.errorbar(rows[x], rows[measure], 1.96 * rows[f"{measure}_se"], fmt="none", c="grey")
        ax.set_title(names[place], parse_math=False, fontsize=8)
    if len(names) > MOST_PANELS:
        figure.axes[0].set_ylabel(f"the first {MOST_PANELS} of {len(names)} panels", fontsize=7)
    is_integral = "z" in table and x != "z"
    integrals = {"mse": "MISE", "bias": "mean bias over $z$"}
    replace_unprintable(finish(figure, x, integrals[measure] if is_integral else measure))
    return figure


if __name__ == "__main__":
    with running(globals()) as job:
        table, files = read_table(job.input.data), job.outputs()
        save(draw(table, job.params.grid, "mse"), files[:2])
        save(draw(table, job.params.grid, "bias"), files[2:])
