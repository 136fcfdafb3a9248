"""One combination of an experiment's settings, and its model."""

from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from blocktau.models import InvalidModel
from blocktau.simulation._failures import WrongResult
from blocktau.simulation._formula import formula, names_in
from blocktau.simulation._functions import (
    Named,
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
