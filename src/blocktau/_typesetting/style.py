"""The style and size that all figures share."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

import matplotlib
from matplotlib.figure import Figure

STYLE = Path(__file__).with_suffix(".mplstyle")
TEXT_WIDTH = 6.5


def style_settings() -> dict[Any, Any]:
    """Give every setting of Matplotlib in the report's style, so that no matplotlibrc counts.

    Returns:
        A dictionary for `matplotlib.rc_context` or `matplotlib.rcParams.update`.

    Examples:
        >>> import blocktau as bt
        >>> bt.report.style_settings()["timezone"]
        'UTC'
    """
    own = matplotlib.rc_params_from_file(STYLE, use_default_template=False)
    defaults = matplotlib.rcParamsDefault
    return {key: defaults[key] for key in defaults if key != "backend"} | dict(own)


def new_figure(height: float) -> Figure:
    """Make an empty figure as wide as the text of the report.

    Args:
        height: Its height, in inches.

    Returns:
        A Matplotlib Figure.

    Examples:
        >>> import blocktau as bt
        >>> bt.report.new_figure(2).get_size_inches()
        array([6.5, 2. ])
    """
    return Figure((TEXT_WIDTH, height))


def save_figure(figure: Figure, paths: Iterable[Path]) -> None:
    """Write a figure to files that hold no date, so that equal figures give equal bytes.

    Args:
        figure: A Matplotlib Figure.
        paths: The files to write. The suffix of each gives its format.

    Examples:
        >>> import blocktau as bt
        >>> from pathlib import Path
        >>> bt.report.save_figure(bt.report.new_figure(2), [Path("empty.pdf")])
    """
    for path in paths:
        figure.savefig(path, metadata={"CreationDate": None} if path.suffix == ".pdf" else None)
        figure.set_layout_engine("none")  # layout is slow, and the first serves every format
