"""Smoothing kernels, and the weights that they give observations near a point."""

from blocktau.smoothing._weights import KERNELS, Kernel, kernel_named, kernel_weights

__all__ = ["KERNELS", "Kernel", "kernel_named", "kernel_weights"]
