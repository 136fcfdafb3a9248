"""Attributes a warning to the user's own line, however deep in the library it arises."""

import sys
import warnings


def warn_caller(message: str, category: type[Warning]) -> None:
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("blocktau."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)
