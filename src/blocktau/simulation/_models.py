"""The models that an experiment can name. To add one, add a record to MODELS."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from blocktau import models
from blocktau._types import Floats
from blocktau.simulation._formula import formula

Values = dict[str, Any]
TAUS = ("tau11", "tau22", "tau12")


@dataclass(frozen=True)
class Model:
    """All that the study knows of a model.

    Attributes:
        needs: Its settings, beside n and the sizes of the groups.
        build: Its sampler, from a cell's values and the two sizes.
        curve: The true tau at each z, if the model is conditional.
        pair_taus: The true tau of every two columns, if the groups are not exchangeable.
        gaussian: Whether the theory's exact formulas apply. If not, they are sampled.
        keeps_margins: Whether the law of four columns is the same whatever the groups' sizes.
    """

    needs: tuple[str, ...]
    build: Callable[[Values, int, int], Any]
    curve: Callable[[Any, Floats], Floats] | None = None
    pair_taus: Callable[[Any], Floats] | None = None
    gaussian: bool = False
    keeps_margins: bool = True


def two_groups(values: Values, b1: int, b2: int) -> models.Structure:
    return models.Structure.of_two(b1, b2, values["tau11"], values["tau22"], values["tau12"])


def elliptical(values: Values, b1: int, b2: int) -> models.Elliptical:
    generator = formula(values["generator"], "x", values)
    return models.Elliptical(two_groups(values, b1, b2), generator, values.get("radius"))


def one_factor(values: Values, b1: int, b2: int) -> models.OneFactor:
    if len(values["loadings"]) != b1 + b2:
        raise ValueError("one_factor needs a loading for each of the b1 + b2 columns.")
    return models.OneFactor(values["loadings"])


def conditional_gaussian(values: Values, b1: int, b2: int) -> models.ConditionalGaussian:
    between = formula(values["tau12"], "z", values)
    return models.ConditionalGaussian(b1, b2, values["tau11"], values["tau22"], between)


def conditional_student(values: Values, b1: int, b2: int) -> models.ConditionalStudent:
    taus = values["tau11"], values["tau22"], formula(values["tau12"], "z", values)
    return models.ConditionalStudent(b1, b2, *taus, values["df"])


def clique(values: Values, b1: int, b2: int) -> models.UnevenGaussian:
    second = models.with_clique(b2, values["tau22"], values["clique"], values["tau_clique"])
    return models.UnevenGaussian(models.with_clique(b1, values["tau11"]), second, values["tau12"])


def tau_between(sampler: models.ConditionalGaussian, z: Floats) -> Floats:
    return sampler.given(z).tau[:, 0, 1]


MODELS = {
    "gaussian": Model(TAUS, lambda *cell: models.Gaussian(two_groups(*cell)), gaussian=True),
    "student": Model(
        (*TAUS, "df"), lambda v, *sizes: models.Student(two_groups(v, *sizes), v["df"])
    ),
    "elliptical": Model((*TAUS, "generator"), elliptical, keeps_margins=False),
    "nested_gumbel": Model(TAUS, lambda *cell: models.NestedGumbel(two_groups(*cell))),
    "one_factor": Model(
        ("loadings",),
        one_factor,
        pair_taus=lambda sampler: 2 / np.pi * np.arcsin(sampler.correlation().clip(-1, 1)),
        gaussian=True,
    ),
    "clique": Model(
        (*TAUS, "clique", "tau_clique"),
        clique,
        pair_taus=lambda sampler: sampler.tau,
        gaussian=True,
    ),
    "conditional_gaussian": Model(
        (*TAUS, "bandwidth", "at"), conditional_gaussian, curve=tau_between, gaussian=True
    ),
    "conditional_student": Model(
        (*TAUS, "bandwidth", "at", "df"), conditional_student, curve=tau_between
    ),
}
