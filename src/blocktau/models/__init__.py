"""Distributions with given taus, to draw samples from.

`model.sample(n=500, rng=1)` draws one table, with a row for each observation.
"""

from blocktau.models._conditional import ConditionalGaussian, ConditionalStudent
from blocktau.models._elliptical import Elliptical, Gaussian, OneFactor, Student
from blocktau.models._gumbel import NestedGumbel
from blocktau.models._linked import LinkedGroups
from blocktau.models._structure import InvalidModel, Model, Structure
from blocktau.models._uneven import UnevenGaussian, with_clique

__all__ = [
    "ConditionalGaussian",
    "ConditionalStudent",
    "Elliptical",
    "Gaussian",
    "InvalidModel",
    "LinkedGroups",
    "Model",
    "NestedGumbel",
    "OneFactor",
    "Structure",
    "Student",
    "UnevenGaussian",
    "with_clique",
]
