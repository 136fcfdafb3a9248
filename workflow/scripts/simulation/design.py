"""An experiment's cells, and the model of each."""

from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import Any

import numpy as np

from blocktau._types import Floats
from blocktau.models import (
    ConditionalGaussian,
    Elliptical,
    Gaussian,
    InvalidModel,
    NestedGumbel,
    OneFactor,
    Structure,
    Student,
)
from scripts.simulation.formula import formula
from scripts.simulation.streams import stream

# These tune an estimator and leave the data alone, so cells that differ only in them share samples.
TUNING = ("bandwidth", "kernel", "n_pairs")


@dataclass(frozen=True)
class Cell:
    model_name: str
    values: dict[str, Any]

    def __getitem__(self, key: str) -> Any:
        return self.values[key]

    @property
    def sizes(self) -> tuple[int, int]:
        return self.values.get("b1") or self["block_size"], self.values.get("b2") or self[
            "block_size"
        ]

    @property
    def n_pairs(self) -> int | None:
        return self.values.get("n_pairs")

    @property
    def kernel(self) -> str:
        return self.values.get("kernel", "epanechnikov")

    @property
    def data_settings(self) -> dict[str, Any]:
        return {key: value for key, value in self.values.items() if key not in TUNING}

    @cached_property
    def model(self) -> Any:
        if self.model_name == "one_factor":
            if len(self["loadings"]) != sum(self.sizes):
                raise ValueError("one_factor needs a loading for each of the b1 + b2 columns.")
            return OneFactor(self["loadings"])
        within = *self.sizes, self["tau11"], self["tau22"]
        if self.model_name == "conditional_gaussian":
            return ConditionalGaussian(*within, formula(self["tau12"], "z", self.values))
        structure = Structure.of_two(*within, self["tau12"])
        if self.model_name == "student":
            return Student(structure, self["df"])
        if self.model_name == "elliptical":
            generator = formula(self["generator"], "x", self.values)
            return Elliptical(structure, generator, self.values.get("radius"))
        return {"gaussian": Gaussian, "nested_gumbel": NestedGumbel}[self.model_name](structure)

    def refusal(self) -> str | None:
        """Why these settings are no distribution, if they are none."""
        try:
            self.model  # noqa: B018
        except InvalidModel as reason:
            return str(reason)
        return None


@dataclass(frozen=True)
class Design:
    name: str
    seed: int
    model: str
    settings: dict[str, Any]
    cases: list[dict[str, Any]]
    grid: dict[str, list[Any]]
    at: list[float] | None
    estimators: list[str]

    @cached_property
    def all_cells(self) -> list[Cell]:
        points = [dict(zip(self.grid, v, strict=True)) for v in product(*self.grid.values())]
        return [
            Cell(self.model, self.settings | case | point)
            for case in self.cases
            for point in points
        ]

    @cached_property
    def cells(self) -> list[Cell]:
        """The cells that are simulated."""
        valid = [cell for cell in self.all_cells if cell.refusal() is None]
        if not valid:
            raise ValueError(
                f"Experiment {self.name} has no valid cell. {self.all_cells[0].refusal()}"
            )
        return valid

    @property
    def points(self) -> Floats:
        return np.array(self.at, dtype=np.float64)[:, None]

    def stream(self, cell: Cell, run: int, purpose: str) -> np.random.Generator:
        return stream(self.seed, self.name, cell.data_settings, run, purpose)
