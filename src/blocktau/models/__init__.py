"""Distributions whose tau matrix has the block structure.

A model's `sample(rng, shape)` gives an array (samples, columns, n) for shape (samples, n), which is
the layout of `blocktau.estimators.estimate_batch`. For one table, take `sample(rng, (1, n))[0].T`.
"""

from blocktau.models._conditional import ConditionalGaussian, ConditionalStudent
from blocktau.models._elliptical import Elliptical, Gaussian, OneFactor, Student
from blocktau.models._gumbel import NestedGumbel
from blocktau.models._structure import InvalidModel, Model, Structure
from blocktau.models._uneven import UnevenGaussian, with_clique

__all__ = [
    "ConditionalGaussian",
    "ConditionalStudent",
    "Elliptical",
    "Gaussian",
    "InvalidModel",
    "Model",
    "NestedGumbel",
    "OneFactor",
    "Structure",
    "Student",
    "UnevenGaussian",
    "with_clique",
]
