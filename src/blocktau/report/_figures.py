"""The report's figure."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from blocktau._typesetting import new_figure

YEAR = 250
LINE, MARK = "#0072B2", "#B3261E"


def backtest_figure(daily: pd.DataFrame) -> Figure:
    """Draw one method's daily profit and loss against its VaR at the smallest alpha.

    Args:
        daily: The `daily` table of a backtest of one method.

    Returns:
        A Matplotlib Figure. For over 500 days, a second panel shows the last 250.

    Examples:
        >>> import numpy as np, pandas as pd, blocktau as bt
        >>> steps = np.random.default_rng(0).normal(0, 0.01, (600, 2))
        >>> dates = pd.bdate_range("2022-01-03", periods=600)
        >>> prices = pd.DataFrame(100 * np.exp(steps.cumsum(axis=0)), dates, ["A", "B"])
        >>> figure = bt.report.backtest_figure(bt.risk.backtest(prices, methods="ewma").daily)
    """
    if daily.empty:
        return new_figure(0.1)
    alpha = daily["alpha"].min()
    days = daily[daily["alpha"] == alpha].set_index("date")
    spans = {"Every day tested": days}
    if len(days) > 2 * YEAR:
        spans[f"The last {YEAR} days"] = days.iloc[-YEAR:]
    figure = new_figure(0.4 + 1.7 * len(spans))
    axes = figure.subplots(len(spans), squeeze=False)[:, 0]
    for ax, (title, shown) in zip(axes, spans.items(), strict=True):
        draw_days(ax, shown, f"{100 * alpha:g}% VaR")
        ax.set(title=title, ylabel="profit or loss")
    figure.legend(*ax.get_legend_handles_labels(), loc="outside upper center", ncols=2)
    return figure


def draw_days(ax: Axes, days: pd.DataFrame, label: str) -> None:
    width = 0.3 if len(days) > YEAR else 1
    ax.vlines(days.index, 0, -days["loss"], color="0.6", linewidth=width, zorder=1)
    ax.step(days.index, -days["var"], where="mid", color=LINE, linewidth=0.7, label=label)
    beyond = -days["loss"][days["loss"] > days["var"]]
    ax.plot(beyond.index, beyond.to_numpy(), "x", color=MARK, markersize=3.5, label="exceeded")
    if days[["loss", "var"]].abs().to_numpy().max() >= 1000:
        ax.yaxis.set_major_formatter(
            lambda value, _: f"{value:,.0f}".replace("-", "\N{MINUS SIGN}")
        )
