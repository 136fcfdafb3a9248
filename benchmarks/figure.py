"""Seconds for each piece of work, for blocktau and its peers, on one core."""

import pandas as pd
from matplotlib.figure import Figure

from blocktau.storage import read_table
from scripts.drawing.curves import finish
from scripts.drawing.style import look, new_figure, save
from scripts.job import running

LOOKS = {
    "blocktau": "block",
    "pandas": "row",
    "SciPy": "diag",
    "pcaPP": "random",
    "wdm": "naive",
    "NumPy": "shrunk",
}
OTHER_PATHS = {"avx2": "x", "portable": "+"}


def draw(times: pd.DataFrame) -> Figure:
    places, names = pd.factorize(times["work"])
    figure = new_figure(4.4)
    ax = figure.subplots()
    for contender, rows in (
        times.assign(place=places).dropna(subset="seconds").groupby("contender", sort=False)
    ):
        name, _, path = str(contender).partition(", ")
        style = look(LOOKS[name], linestyle="", markersize=6)
        if path:
            style["marker"] = OTHER_PATHS[path]
        elif name == "blocktau":
            style["markerfacecolor"] = style["color"]
        ax.plot(rows["seconds"], rows["place"], label=contender, **style)
    ax.set_xscale("log")
    ax.set_yticks(range(len(names)), names)
    ax.invert_yaxis()
    return finish(
        figure, f"seconds on one core of {times['cpu'][0]} ({times['instruction_set'][0]})", ""
    )


if __name__ == "__main__":
    with running(globals()) as job:
        save(draw(*map(read_table, job.input.data)), job.outputs())
