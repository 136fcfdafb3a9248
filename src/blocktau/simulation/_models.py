"""The models that a config can name without a file. They are written as a user's would be."""

from collections.abc import Callable

from blocktau import models
from blocktau._types import Floats
from blocktau.models import Structure
from blocktau.simulation._traits import model

Formula = Callable[[Floats], Floats]


@model(true_tau="tau12", theory="exchangeable", gaussian=True)
def gaussian(b1: int, b2: int, tau11: float, tau22: float, tau12: float) -> models.Gaussian:
    """The multivariate normal distribution, with two groups of exchangeable columns."""
    return models.Gaussian(Structure.of_two(b1, b2, tau11, tau22, tau12))


@model(true_tau="tau12", theory="exchangeable", keeps_margins=True)
def student(
    b1: int, b2: int, tau11: float, tau22: float, tau12: float, df: float
) -> models.Student:
    """The multivariate Student's t distribution, with two groups of exchangeable columns."""
    return models.Student(Structure.of_two(b1, b2, tau11, tau22, tau12), df)


@model(true_tau="tau12", theory="exchangeable", formulas={"generator": "x"})
def elliptical(
    b1: int,
    b2: int,
    tau11: float,
    tau22: float,
    tau12: float,
    generator: Formula,
    radius: float | None = None,
) -> models.Elliptical:
    """The elliptical distribution with a given density generator, cut off at any given radius."""
    return models.Elliptical(Structure.of_two(b1, b2, tau11, tau22, tau12), generator, radius)


@model(true_tau="tau12", theory="exchangeable", keeps_margins=True)
def nested_gumbel(
    b1: int, b2: int, tau11: float, tau22: float, tau12: float
) -> models.NestedGumbel:
    """A Gumbel copula within each group, and another that joins the two."""
    return models.NestedGumbel(Structure.of_two(b1, b2, tau11, tau22, tau12))


@model(theory="general", gaussian=True)
def one_factor(b1: int, b2: int, loadings: list[float]) -> models.OneFactor:
    """Normal columns with one common factor, so that the taus of the block differ."""
    if len(loadings) != b1 + b2:
        raise models.InvalidModel("one_factor needs a loading for each of the b1 + b2 columns.")
    return models.OneFactor(loadings)


@model(theory="general", gaussian=True)
def clique(
    b1: int, b2: int, tau11: float, tau22: float, tau12: float, clique: int, tau_clique: float
) -> models.UnevenGaussian:
    """Normal columns, of which the last ones in the second group have a tau of their own."""
    second = models.with_clique(b2, tau22, clique, tau_clique)
    return models.UnevenGaussian(models.with_clique(b1, tau11), second, tau12)


@model(true_tau="tau12", theory="exchangeable", gaussian=True, formulas={"tau12": "z"})
def conditional_gaussian(
    b1: int, b2: int, tau11: float, tau22: float, tau12: Formula
) -> models.ConditionalGaussian:
    """Columns that are normal given a covariate z, which is uniform on [0, 1]."""
    return models.ConditionalGaussian(b1, b2, tau11, tau22, tau12)


@model(true_tau="tau12", formulas={"tau12": "z"})
def conditional_student(
    b1: int, b2: int, tau11: float, tau22: float, tau12: Formula, df: float
) -> models.ConditionalStudent:
    """Columns with Student's t distribution given a covariate z, which is uniform on [0, 1]."""
    return models.ConditionalStudent(b1, b2, tau11, tau22, tau12, df)
