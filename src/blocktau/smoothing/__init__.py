"""Smoothing kernels, and the weights that they give observations near a point."""

from blocktau.smoothing._weights import (
    KERNELS,
    NEGLIGIBLE_WEIGHT,
    Kernel,
    kernel_named,
    kernel_weights,
    relative_weights,
)

__all__ = [
    "KERNELS",
    "NEGLIGIBLE_WEIGHT",
    "Kernel",
    "kernel_named",
    "kernel_weights",
    "relative_weights",
]
