"""One look for every figure, and for each estimator throughout."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any
from zlib import crc32

import matplotlib.style
from matplotlib.figure import Figure

matplotlib.style.use(Path(__file__).with_suffix(".mplstyle"))

TEXT_WIDTH = 6.5
# Okabe and Ito's colours. Marker and dash tell the same story in grey.
LOOKS = {
    "naive": ("#000000", "o", "-"),
    "block": ("#0072B2", "s", "-"),
    "row": ("#E69F00", "^", "--"),
    "diag": ("#009E73", "D", "-."),
    "random": ("#CC79A7", "v", ":"),
    "shrunk": ("#D55E00", "*", "-"),
}
SPARE_LOOKS = [("#8C510A", "P", "--"), ("#56B4E9", "X", "-."), ("#777777", "*", ":")]


def look(estimator: str, **changes: Any) -> dict[str, Any]:
    spare = SPARE_LOOKS[crc32(estimator.encode()) % len(SPARE_LOOKS)]
    color, marker, linestyle = LOOKS.get(estimator, spare)
    usual = {"color": color, "marker": marker, "linestyle": linestyle, "markerfacecolor": "none"}
    return usual | changes


def new_figure(height: float) -> Figure:
    return Figure((TEXT_WIDTH, height))


def save(figure: Figure, paths: Iterable[Path]) -> None:
    """Write a figure in each format, with no date in the file."""
    for path in paths:
        figure.savefig(path, metadata={"CreationDate": None} if path.suffix == ".pdf" else None)
        figure.set_layout_engine("none")  # the layout is slow, and the first one holds
