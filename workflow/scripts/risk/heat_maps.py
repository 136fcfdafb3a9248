"""The sample tau matrix, before and after sorting by group (Figure 1)."""

import pandas as pd
from matplotlib.figure import Figure

from blocktau.estimators import kendall_matrix
from blocktau.plot import heat_map
from scripts.drawing.style import new_figure, replace_unprintable, save
from scripts.job import running
from scripts.markets.data import MarketData


def draw(tau: pd.DataFrame, groups: dict[str, str]) -> Figure:
    figure = new_figure(2.9)
    plain, grouped = figure.subplots(1, 2)
    if len(tau) == 1:
        figure.clear()
        figure.text(0.5, 0.5, "One asset has no tau.", ha="center")
        return figure
    heat_map(tau.sort_index().sort_index(axis=1), ax=plain, colorbar=False)
    heat_map(tau, groups, ax=grouped)
    plain.set_xticks([])
    plain.set_title("In alphabetical order")
    grouped.set_title("By group")
    replace_unprintable(figure)
    return figure


if __name__ == "__main__":
    with running(globals()) as job:
        market = MarketData.read(job.input)
        save(draw(kendall_matrix(market.window("heat_maps")), market.groups), job.outputs())
