"""Fast Kendall's tau matrices, with block averaging, conditioning and standard errors.

The public names are listed in __init__.pyi. Each loads its module on first use.
"""

from functools import cache as _cache

import blocktau._released  # noqa: F401

__version__ = "0.2.0"
_SUBPACKAGES = ("covariance", "models", "plot", "report", "risk", "schemes", "theory")


@_cache
def _loader():  # type: ignore[no-untyped-def]
    # Snakemake imports blocktau.checksums, and under --sdm conda it has none of our dependencies.
    import lazy_loader

    return lazy_loader.attach_stub(__name__, __file__)


def __getattr__(name: str) -> object:
    load, _, names = _loader()
    if name == "__all__":  # without the subpackages, which need Matplotlib or scikit-learn
        return [n for n in names if n not in _SUBPACKAGES]
    return load(name)


def __dir__() -> list[str]:
    return _loader()[1]()
