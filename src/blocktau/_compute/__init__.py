"""The choice of pairs, the passes over the data, the means of blocks, and their assembly."""

import lazy_loader

# The names are in __init__.pyi, and each loads its module on first use.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
