"""Compares a run of the study with another, or with the reference results."""

from blocktau._verification._comparison import Comparison, compare
from blocktau._verification._runs import Run, is_shareable, reference_for, write_zip

__all__ = ["Comparison", "Run", "compare", "is_shareable", "reference_for", "write_zip"]
