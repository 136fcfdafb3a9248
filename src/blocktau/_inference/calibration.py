"""The warning that a test or an interval may not keep its level."""

from blocktau._inputs import warn_caller


class CalibrationWarning(UserWarning):
    """Warns that a p-value, an interval or a grouping may be wrong for these data.

    The message gives the cause, such as rare events or dependent rows, and what to do about it.
    """


def warn_of_calibration(message: str) -> None:
    warn_caller(message, CalibrationWarning)
