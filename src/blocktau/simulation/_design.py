"""An experiment's cells, which are its combinations of settings, and the model of each."""

from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import Any

import numpy as np

from blocktau._types import Floats
from blocktau.models import InvalidModel
from blocktau.simulation._models import MODELS, Model
from blocktau.simulation._streams import stream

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
        b1, b2 = (self.values.get(key) or self["block_size"] for key in ("b1", "b2"))
        return b1, b2

    @property
    def n_pairs(self) -> int | None:
        return self.values.get("n_pairs")

    @property
    def kernel(self) -> str:
        return self.values.get("kernel", "epanechnikov")

    @property
    def data_settings(self) -> dict[str, Any]:
        return {key: value for key, value in self.values.items() if key not in TUNING}

    @property
    def model(self) -> Model:
        return MODELS[self.model_name]

    @cached_property
    def sampler(self) -> Any:
        return self.model.build(self.values, *self.sizes)

    def refusal(self) -> str | None:
        """Return why these settings define no distribution, or None if they are valid."""
        try:
            self.sampler  # noqa: B018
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
