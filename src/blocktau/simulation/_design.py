"""An experiment: its cells, its estimators and their target."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from blocktau._grid import combinations
from blocktau._types import Floats
from blocktau.schemes import Averaging, pairs_between
from blocktau.simulation._cell import Cell
from blocktau.simulation._formula import formula
from blocktau.simulation._functions import (
    Function,
    Named,
    estimator_named,
    name_of,
)
from blocktau.simulation._streams import stream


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
