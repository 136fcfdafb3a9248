"""The risk report as a PDF, and the tools that it is made with."""

import lazy_loader

# The names are in __init__.pyi, and each loads its module on first use.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
