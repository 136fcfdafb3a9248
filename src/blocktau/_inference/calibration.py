"""The warning that says why an answer was withheld, or what it leaves out."""

from blocktau._inputs import warn_caller


class CalibrationWarning(UserWarning):
    """Says why a p-value or an interval is NaN, or what a test or a grouping has left unsettled.

    The message gives the cause, such as rare events or dependent rows, and what to do about it. It
    casts no doubt on the numbers that are given.
    """


def warn_of_calibration(message: str) -> None:
    warn_caller(message, CalibrationWarning)
