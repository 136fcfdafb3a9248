"""Fast Kendall's tau matrices, with block averaging, conditioning and error bars.

The names are in __init__.pyi. Each loads on first use, so a program pays only for what it calls.
"""

import lazy_loader

from blocktau import _released  # noqa: F401

__version__ = "0.2.0"

__getattr__, __dir__, _names = lazy_loader.attach_stub(__name__, __file__)
# A star import must not ask for Matplotlib or scikit-learn, so it takes no subpackage.
__all__ = [n for n in _names if n not in ("covariance", "models", "plot", "risk", "theory")]
