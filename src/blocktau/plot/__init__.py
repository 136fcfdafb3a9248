"""Plots of tau matrices. Each function takes an Axes and returns it. Needs Matplotlib."""

from blocktau.plot.curves import tau_curves
from blocktau.plot.matrices import heat_map

__all__ = ["heat_map", "tau_curves"]
