"""The names of `_typesetting` that this package offers to users. Each loads on first use."""

from typing import Any

from blocktau import _typesetting


def __getattr__(name: str) -> Any:
    if name not in _typesetting.__all__:
        raise AttributeError(name)
    return getattr(_typesetting, name)
