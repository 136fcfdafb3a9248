"""The warning that a test or an interval may not keep its level."""

import sys
import warnings


class CalibrationWarning(UserWarning):
    """Warns that a p-value, an interval or a grouping may be wrong for these data.

    The message gives the cause, such as rare events or dependent rows, and what to do about it.
    """


def warn_of_calibration(message: str) -> None:
    """Warn, and point at the first caller outside the library."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("blocktau."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, CalibrationWarning, stacklevel=level)
