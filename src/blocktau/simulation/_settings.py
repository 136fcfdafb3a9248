"""Brings an experiment's settings into the types by which a random stream can be named."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from blocktau.simulation._streams import canonical


def plain(name: str, value: Any) -> Any:
    try:
        canonical(value)
    except TypeError:
        raise ValueError(
            f"The setting {name} is a {type(value).__name__}. A setting must be a number, a text, "
            "or a list, an array or a dictionary of those, because it labels a cell and names "
            "its random numbers. Give a name as the setting, and look it up in your function."
        ) from None
    return value.item() if isinstance(value, np.generic) else value


def plain_settings(settings: Mapping[str, Any]) -> dict[str, Any]:
    return {name: plain(name, value) for name, value in settings.items()}


def plain_values(name: str, values: Iterable[Any]) -> list[Any]:
    if isinstance(values, str) or not isinstance(values, Iterable):
        raise ValueError(f"{name} needs a list of values, as in [{values!r}].")
    return [plain(name, value) for value in values]
