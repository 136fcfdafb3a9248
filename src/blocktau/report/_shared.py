"""The names of `_typesetting` that this package offers to users. Each loads on first use."""

from typing import Any

from blocktau import _typesetting


def __getattr__(name: str) -> Any:
    return getattr(_typesetting, name)
