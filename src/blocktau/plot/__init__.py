"""Plots of tau matrices. Each function takes an Axes and returns it. Needs Matplotlib."""

from blocktau.plot._heat_map import heat_map
from blocktau.plot._tau_curves import tau_curves

__all__ = ["heat_map", "tau_curves"]
