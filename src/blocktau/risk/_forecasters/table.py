"""The built-in methods by name. Listing the names loads none of the methods."""

from collections.abc import Callable
from typing import Any

import blocktau.risk._forecasters as methods
from blocktau.schemes import SCHEMES

# Each factory takes the `SharedFits` of a `Walk`, and returns a forecaster.
FACTORIES: dict[str, Callable[[Any], Any]] = {
    "dynamic": lambda shared: methods.Dynamic(shared.holdings, shared.regrouping),
    "static": lambda shared: shared.elliptical("block"),
    "historical": lambda shared: methods.Historical(),
    "ewma": lambda shared: methods.Ewma(filtered=False),
    "filtered_historical": lambda shared: methods.Ewma(filtered=True),
    "garch": lambda shared: methods.Garch(),
    "Gaussian": lambda shared: shared.normal(shrunk=False),
    "Ledoit-Wolf": lambda shared: shared.normal(shrunk=True),
}
USUAL_METHODS = tuple(FACTORIES)[:6]


def method_names() -> list[str]:
    """List the names that `forecast` takes as its `method`.

    Returns:
        The built-in methods, and then the schemes. A scheme means the static method with that
        averaging.

    Examples:
        >>> import blocktau as bt
        >>> bt.risk.method_names()[:3]
        ['dynamic', 'static', 'historical']
    """
    return [*FACTORIES, *SCHEMES]
