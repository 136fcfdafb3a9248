"""Fast Kendall's tau matrices, with block averaging, conditioning and standard errors.

The public names are listed in __init__.pyi. Each loads its module on first use.
"""

from functools import cache as _cache
from importlib.util import find_spec as _find_spec

__version__ = "0.3.0"


@_cache
def _loader():  # type: ignore[no-untyped-def]
    # Snakemake imports blocktau.checksums, and under --sdm conda it has none of our dependencies.
    import lazy_loader

    return lazy_loader.attach_stub(__name__, __file__)


def __getattr__(name: str) -> object:
    load, _, names = _loader()
    if name == "__all__":  # without the subpackages, some of which need Matplotlib or scikit-learn
        return [n for n in names if not _find_spec(f"{__name__}.{n}")]
    globals()[name] = found = load(name)  # so that the next use costs nothing
    return found


def __dir__() -> list[str]:
    return _loader()[1]()
