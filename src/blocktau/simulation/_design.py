"""An experiment's cells, which are its combinations of settings, and the model of each."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from blocktau._grid import combinations
from blocktau._types import Floats
from blocktau.models import InvalidModel
from blocktau.schemes import Averaging, pairs_between
from blocktau.simulation._failures import WrongResult
from blocktau.simulation._formula import formula, names_in
from blocktau.simulation._functions import (
    Function,
    Named,
    estimator_named,
    model_named,
    name_of,
    parameters_of,
)
from blocktau.simulation._one_by_one import OneByOne
from blocktau.simulation._streams import stream
from blocktau.simulation._traits import Traits, traits_of

SIZES = ("n", "block_size", "b1", "b2")
# The settings of the shipped estimators.
TUNING = ("bandwidth", "kernel", "n_pairs")


@dataclass(frozen=True)
class Cell:
    """One combination of an experiment's settings. `cell["n"]` reads a setting.

    Args:
        model: As in `Design`.
        values: The value of each setting.
    """

    model: Named
    values: dict[str, Any]

    def __getitem__(self, key: str) -> Any:
        return self.values[key]

    @property
    def sizes(self) -> tuple[int, int]:
        """The numbers of columns in the two groups."""
        b1, b2 = (self.values.get(key) or self["block_size"] for key in ("b1", "b2"))
        return b1, b2

    @property
    def n_pairs(self) -> int | None:
        """The number of pairs that a scheme chooses, if it is set."""
        return self.values.get("n_pairs")

    @property
    def kernel(self) -> str:
        """The name of the smoothing kernel."""
        return self.values.get("kernel", "epanechnikov")

    @property
    def traits(self) -> Traits:
        """What the model has stated with the decorator `model`."""
        return traits_of(model_named(self.model))

    @property
    def offered(self) -> dict[str, Any]:
        """The settings that a function may take, with b1 and b2 even if `block_size` is given."""
        return self.values | dict(zip(("b1", "b2"), self.sizes, strict=True))

    @property
    def takes_both_sizes(self) -> bool:
        """Whether the model takes the sizes as b1 and b2, and not as `block_size`."""
        return "b1" in parameters_of(model_named(self.model))

    @cached_property
    def data_settings(self) -> dict[str, Any]:
        """The settings that the data depend on. Cells that agree in these share their samples."""
        parameters = parameters_of(model_named(self.model))
        used = {*SIZES, *parameters.names, *parameters.among(self.values).keys() - {*TUNING}}
        used = used.union(*(names_in(self.values.get(key)) for key in self.traits.formulas))
        return {key: value for key, value in self.values.items() if key in used}

    @cached_property
    def sampler(self) -> Any:
        """The distribution of the data, as a `blocktau.models.Model`."""
        function, (b1, b2) = model_named(self.model), self.sizes
        parameters = parameters_of(function)
        settings = parameters.among(self.data_settings)
        settings |= {key: b for key, b in (("b1", b1), ("b2", b2)) if key in parameters}
        for key in self.traits.formulas.keys() & settings.keys():
            settings[key] = formula(settings[key], self.traits.formulas[key], self.values)
        if "rng" in parameters:
            return OneByOne(function, settings, b1 + b2)
        if not hasattr(distribution := function(**settings), "sample") or np.ndim(distribution):
            raise WrongResult(
                f"The model {name_of(self.model)} must take the argument rng and draw a sample "
                "with it, or else return a distribution of blocktau.models."
            )
        return distribution

    @cached_property
    def refusal(self) -> str | None:
        """The reason why these settings define no distribution, or None if they define one."""
        with suppress(Exception, SystemExit):  # the replication that meets it will report it
            try:
                if isinstance(self.sampler, OneByOne):
                    self.sampler.sample(stream(0), (1, self["n"]))
            except InvalidModel as reason:
                return str(reason)
        return None


@dataclass(frozen=True)
class Design:
    """An experiment: a model, the estimators to compare, and the settings to vary.

    The manual's page "Write your own model and estimator" describes those functions.

    Args:
        name: The experiment's name. With `seed`, it decides the random numbers.
        seed: A whole number.
        model: A function, the name of a shipped model, or "file.py:function".
        settings: The settings that all cells share.
        cases: Sets of settings that vary together. Each is combined with the whole grid.
        grid: The values of each setting that varies. There is a cell for every combination.
        at: For a conditional model, the values of the covariate at which tau is estimated.
        estimators: Each is a function, the name of a shipped scheme, or "file.py:function".
        target: What bias and MSE are measured against: a number, or a formula in the settings and
            the covariate z. By default it is the model's true tau, or else the setting `tau12`.

    Examples:
        >>> import blocktau as bt
        >>> settings = {"block_size": 4, "tau11": 0.5, "tau22": 0.5, "tau12": 0.3}
        >>> design = bt.simulation.Design("sizes", 1, "gaussian", settings, grid={"n": [10, 100]})
        >>> [cell["n"] for cell in design.cells]
        [10, 100]
    """

    name: str
    seed: int
    model: Named
    settings: dict[str, Any]
    cases: list[dict[str, Any]] = field(default_factory=lambda: [{}])
    grid: dict[str, list[Any]] = field(default_factory=dict)
    at: list[float] | None = None
    estimators: Sequence[Named] = ("naive", "block", "row", "diag", "random")
    target: str | float | None = None

    @cached_property
    def all_cells(self) -> list[Cell]:
        """Every combination of the settings, valid or not."""
        listed = combinations(self.settings, self.cases, self.grid)
        return [Cell(self.model, values) for values in listed]

    @cached_property
    def cells(self) -> list[Cell]:
        """The cells that are simulated: those for which the model raises no `InvalidModel`."""
        if not (valid := [cell for cell in self.all_cells if cell.refusal is None]):
            raise ValueError(
                f"Experiment {self.name} has no valid cell. {self.all_cells[0].refusal}"
            )
        return valid

    @cached_property
    def functions(self) -> dict[str, Function]:
        """The estimators, by the names that they have in a summary."""
        return {name_of(named): estimator_named(named) for named in self.estimators}

    @property
    def labels(self) -> list[str]:
        """The names of the estimators."""
        return [*map(name_of, self.estimators)]

    @cached_property
    def schemes(self) -> dict[str, Averaging]:
        """The estimators that are means over chosen pairs. The theory applies only to those."""
        return {
            label: label if named == label else function
            for named, (label, function) in zip(
                self.estimators, self.functions.items(), strict=True
            )
            if hasattr(function, "is_scheme")
        }

    @property
    def points(self) -> Floats:
        """The values `at`, as a column."""
        return np.array(self.at, dtype=np.float64)[:, None]

    def stream(self, cell: Cell, run: int, purpose: str) -> np.random.Generator:
        """Return the random stream of a cell for one run of replications and one purpose."""
        return stream(self.seed, self.name, cell.data_settings, run, purpose)

    def true_tau(self, cell: Cell, estimator: str) -> Floats | None:
        """Return the true tau at each point, or None if the model does not state it.

        If the taus of the block differ, it is their mean over the pairs of the named estimator.
        """
        if cell.traits.true_tau is not None:
            return self._evaluated(cell.traits.true_tau, cell)
        if not (cell.traits.gaussian and cell.traits.theory == "general"):
            return None
        scheme = self.schemes.get(estimator, "random")
        first, second = pairs_between(
            *("block" if scheme == "random" else scheme, *cell.sizes, cell.n_pairs),
            *(np.random.default_rng(0), 10_000),
        )
        taus = 2 / np.pi * np.arcsin(cell.sampler.correlation().clip(-1, 1))
        return np.array([taus[first, second].mean()])

    def target_of(self, cell: Cell, estimator: str) -> Floats:
        """Return, at each point, the value against which the named estimator is measured."""
        if self.target is not None:
            return self._evaluated(self.target, cell)
        if (true_tau := self.true_tau(cell, estimator)) is not None:
            return true_tau
        if "tau12" not in cell.values:
            raise ValueError(
                "It needs a target, against which bias and MSE are measured: a number, as in "
                "`target: 0.3`, or a formula in the settings."
            )
        return self._evaluated("tau12", cell)

    def _evaluated(self, text: str | float, cell: Cell) -> Floats:
        z = np.array(self.at or [0], dtype=np.float64)
        text = cell.values.get(str(text), text)  # a setting may itself be a formula
        with np.errstate(all="ignore"):
            values = formula(text, "z" if self.at else "", cell.offered)(z)
        return np.broadcast_to(values, z.shape).astype(np.float64)
