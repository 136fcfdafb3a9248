"""Every method, by its name."""

from collections.abc import Callable, Iterable
from functools import partial
from importlib.util import find_spec

from blocktau.risk._book.holdings import Holdings
from blocktau.risk._forecasters.dynamic import Dynamic
from blocktau.risk._forecasters.garch import Garch
from blocktau.risk._forecasters.names import METHODS, USUAL_METHODS
from blocktau.risk._forecasters.protocol import Forecaster
from blocktau.risk._forecasters.rivals import Ewma, Historical
from blocktau.risk._forecasters.schedule import Regrouping
from blocktau.risk._forecasters.static import Static, Windows, elliptical_law, normal_law
from blocktau.schemes import SCHEMES


def usual_methods() -> list[str]:
    return [name for name in USUAL_METHODS if name != "garch" or find_spec("arch")]


def forecasters_for(
    holdings: Holdings, names: Iterable[str], regrouping: Regrouping, seed: int = 0
) -> dict[str, Forecaster]:
    """An averaging's name means the static model with that estimator. "static" is "block"."""
    windows = Windows()
    statics: dict[str, Forecaster] = {
        name: Static(
            partial(elliptical_law, regrouping=regrouping, averaging=name, seed=seed), windows
        )
        for name in SCHEMES
    }
    makers: dict[str, Callable[[], Forecaster]] = {
        "dynamic": lambda: Dynamic(len(holdings.history.assets), regrouping),
        "static": lambda: statics["block"],
        "historical": Historical,
        "ewma": lambda: Ewma(filtered=False),
        "filtered_historical": lambda: Ewma(filtered=True),
        "garch": Garch,
        "Gaussian": lambda: Static(lambda window: normal_law(window.returns, False), windows),
        "Ledoit-Wolf": lambda: Static(lambda window: normal_law(window.returns, True), windows),
    }
    names = list(dict.fromkeys(names))
    if unknown := [name for name in names if name not in makers and name not in statics]:
        raise ValueError(f"Unknown method {unknown[0]!r}. Choose from {', '.join(METHODS)}.")
    if not names:
        raise ValueError("methods is empty.")
    if "garch" in names and not find_spec("arch"):
        raise ImportError("The method garch needs the arch package: pip install arch")
    return {name: makers[name]() if name in makers else statics[name] for name in names}
