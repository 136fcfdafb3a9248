"""Turns what a caller passes as `method` into a named forecaster."""

from collections.abc import Callable, Iterable
from copy import deepcopy
from dataclasses import replace
from functools import cache, partial
from importlib.util import find_spec
from typing import Any, Protocol, TypeAlias

import numpy as np

from blocktau.risk._book.history import History
from blocktau.risk._book.holdings import Holdings
from blocktau.risk._forecasters.protocol import Forecaster, LossDistribution, RiskDecomposition
from blocktau.risk._forecasters.rivals import sample_decomposition
from blocktau.risk._forecasters.schedule import Regrouping
from blocktau.risk._forecasters.static import Static, Windows, elliptical_fit, normal_fit
from blocktau.risk._forecasters.table import FACTORIES, USUAL_METHODS, method_names
from blocktau.schemes import scheme_of

Method: TypeAlias = str | Callable[..., Any] | Forecaster


class Walker(Forecaster, Protocol):
    """A forecaster as a `Walk` uses it."""

    def start_over(self) -> None:
        """Forget what depends on the amounts held, because the next history is of others."""


def usual_methods() -> list[str]:
    return [name for name in USUAL_METHODS if name != "garch" or find_spec("arch")]


class SharedFits:
    """The fits that the methods of a `Walk` share: the groups, and the static windows."""

    def __init__(self, holdings: Holdings, regrouping: Regrouping, seed: int) -> None:
        self.holdings, self.regrouping, self.windows = holdings, regrouping, Windows()
        fit = partial(elliptical_fit, regrouping=regrouping, seed=seed)
        self.elliptical = cache(lambda how: Static(partial(fit, averaging=how), self.windows))

    def normal(self, shrunk: bool) -> Static:
        return Static(partial(normal_fit, shrunk=shrunk), self.windows)


def forecasters_for(
    methods: Iterable[Any], shared: SharedFits, alphas: list[float]
) -> tuple[dict[str, Walker], dict[str, Method]]:
    """Return a forecaster for each method, and the methods, by name.

    A duplicate name gets a numeric suffix.
    """
    made: dict[str, Walker] = {}
    given: dict[str, Method] = {}
    for method in methods:
        if isinstance(method, str):
            if method not in method_names():
                raise ValueError(
                    f"Unknown method {method!r}. Choose from {', '.join(method_names())}."
                )
            made[method] = (
                FACTORIES[method](shared) if method in FACTORIES else shared.elliptical(method)
            )
            given[method] = method
            continue
        is_scheme = callable(method) and scheme_of(method)
        own = shared.elliptical(method) if is_scheme else UsersMethod(method, alphas)
        name = base = str(getattr(own, "name", None) or getattr(method, "__name__", method))
        count = 1
        while name in made or name in (FACTORIES if is_scheme else method_names()):
            name = f"{base} ({(count := count + 1)})"
        made[name], given[name] = own, method
    if not made:
        raise ValueError("methods is empty.")
    if "garch" in made and not find_spec("arch"):
        raise ImportError("The method garch needs the arch package: pip install arch")
    return made, given


class UsersMethod:
    """Wraps a user's forecaster, checks its results, and supplies defaults for optional members."""

    def __init__(self, method: Any, alphas: list[float]) -> None:
        self.method = method
        self.start_over()
        if not hasattr(self.own, "loss_distribution"):
            raise TypeError(
                f"method must be a name, or a class with loss_distribution(self, past, horizon), "
                f"not {method!r}. See blocktau.risk.Forecaster."
            )
        self.name = getattr(self.own, "name", type(self.own).__name__)
        self.refit, self.alphas = getattr(self.own, "refit", "daily"), alphas

    def start_over(self) -> None:
        method = self.method
        is_factory = isinstance(method, type) or not hasattr(method, "loss_distribution")
        # An instance is copied, so that state from one portfolio does not carry over to the next.
        self.own = method() if is_factory and callable(method) else deepcopy(method)

    def loss_distribution(self, past: History, horizon: int) -> LossDistribution:
        found = self.own.loss_distribution(past, horizon)
        if not isinstance(found, LossDistribution):
            raise TypeError(f"{self.name} must return a risk.LossDistribution, not {found!r}.")
        for var, es in map(found.var_and_es, self.alphas):
            if not (np.isfinite([var, es]).all() and es >= var - 1e-9 * abs(var)):
                raise ValueError(
                    f"As of {past.as_of}, {self.name} gives a VaR of {var:g} and an expected "
                    f"shortfall of {es:g}. Both must be finite, with the shortfall no smaller."
                )
        return found

    def risk_decomposition(self, past: History) -> RiskDecomposition:
        decompose, p = getattr(self.own, "risk_decomposition", None), len(past.assets)
        if (found := decompose and decompose(past)) is None:
            said = (
                f"{self.name} has no risk_decomposition, so its contributions and stress tests use "
                "the sample covariance of the last two years."
            )
            return replace(sample_decomposition(past, 1.0), warnings=(said,))
        exposures, correlation = (np.array(x, float) for x in (found.exposures, found.correlation))
        fits = (exposures.shape, correlation.shape) == ((p,), (p, p))
        if not (fits and np.isfinite(correlation @ exposures).all()):
            raise ValueError(
                f"{self.name} must give finite exposures and correlations of {p} assets."
            )
        return replace(found, exposures=exposures, correlation=correlation, fitted_day=None)
