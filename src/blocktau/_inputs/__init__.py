"""One way from any table to checked columns, rows, groups and weights, and back to labels."""

import lazy_loader

# The names are in __init__.pyi, and each loads its module on first use.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
