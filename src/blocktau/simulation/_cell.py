"""One combination of an experiment's settings, and its model."""

from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from blocktau._types import Indices
from blocktau.models import InvalidModel
from blocktau.simulation._failures import WrongResult
from blocktau.simulation._formula import formula, names_in
from blocktau.simulation._functions import (
    Named,
    in_folder_of,
    model_named,
    name_of,
    parameters_of,
)
from blocktau.simulation._one_by_one import OneByOne
from blocktau.simulation._streams import stream
from blocktau.simulation._traits import Traits, traits_of

SIZES = ("n", "block_size", "b1", "b2")
# The settings of the shipped estimators.
TUNING = ("bandwidth", "kernel", "n_pairs", "hac_lags")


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

    @cached_property
    def sizes(self) -> tuple[int, ...]:
        """The number of columns in each group. It is empty if the settings describe no groups."""
        if self.values.keys() & {"block_size", "b1", "b2"}:
            return tuple(self.values.get(key) or self["block_size"] for key in ("b1", "b2"))
        return tuple(map(int, self.values.get("sizes", ())))

    @property
    def groups(self) -> Indices:
        """The group of each column, from 0."""
        return np.repeat(np.arange(len(self.sizes)), self.sizes)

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
        """The settings that a function may take. With two groups they include b1 and b2."""
        if len(self.sizes) != 2:
            return self.values
        return self.values | dict(zip(("b1", "b2"), self.sizes, strict=True))

    @property
    def takes_both_sizes(self) -> bool:
        """Whether the model takes the sizes as b1 and b2, and not as `block_size`."""
        return "b1" in parameters_of(model_named(self.model))

    @cached_property
    def data_settings(self) -> dict[str, Any]:
        """The settings that the data depend on. Cells that agree in these share their samples."""
        parameters = parameters_of(model_named(self.model))
        used = {*SIZES, *parameters.names, *parameters.among(self.values).keys() - set(TUNING)}
        used |= set() if self.values.keys() & SIZES[1:] else {"sizes"}
        used = used.union(*(names_in(self.values.get(key)) for key in self.traits.formulas))
        return {key: value for key, value in self.values.items() if key in used}

    @cached_property
    def sampler(self) -> Any:
        """The distribution of the data, as a `blocktau.models.Model`."""
        function = model_named(self.model)
        parameters = parameters_of(function)
        settings = parameters.among(self.data_settings)
        settings |= {key: self.offered[key] for key in ("b1", "b2") if key in parameters}
        for key in self.traits.formulas.keys() & settings.keys():
            settings[key] = formula(settings[key], self.traits.formulas[key], self.values)
        if "rng" in parameters:
            return OneByOne(self.model, settings, sum(self.sizes))
        with in_folder_of(self.model):
            distribution = function(**settings)
        if not (self.sizes and hasattr(distribution, "sample")) or np.ndim(distribution):
            raise WrongResult(
                f"The model {name_of(self.model)} must take the argument rng and draw a sample "
                "with it. If the settings give the sizes of the groups, it may instead return a "
                "distribution of blocktau.models."
            )
        return distribution

    @cached_property
    def refusal(self) -> str | None:
        """The reason why these settings define no distribution, or None if they define one."""
        with suppress(Exception, SystemExit):  # the replication that meets it will report it
            try:
                if isinstance(self.sampler, OneByOne):
                    self.sampler.sample(stream(0), (1, self.values.get("n", 0)))
            except InvalidModel as reason:
                return str(reason)
        return None
