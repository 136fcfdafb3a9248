"""The report's look for every figure of the study, and one look for each estimator."""

from typing import Any
from zlib import crc32

import matplotlib.style

from blocktau.report.style import STYLE, TEXT_WIDTH, new_figure, save

__all__ = ["TEXT_WIDTH", "look", "new_figure", "save"]

matplotlib.style.use(STYLE)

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
