"""What the study's documents and the risk report share: plot style, Typst layout and provenance."""

import lazy_loader

# The names are in __init__.pyi, and each loads its module on first use.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
