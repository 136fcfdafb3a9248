"""One look for every figure."""

from collections.abc import Iterable
from pathlib import Path

from matplotlib.figure import Figure

STYLE = Path(__file__).with_suffix(".mplstyle")
TEXT_WIDTH = 6.5


def new_figure(height: float) -> Figure:
    return Figure((TEXT_WIDTH, height))


def save_figure(figure: Figure, paths: Iterable[Path]) -> None:
    """Write a figure in each format, with no date in the file."""
    for path in paths:
        figure.savefig(path, metadata={"CreationDate": None} if path.suffix == ".pdf" else None)
        figure.set_layout_engine("none")  # the layout is slow, and the first one holds
