"""The keyword arguments that several estimators share, for their typed overloads."""

from typing import Any, TypedDict

from blocktau._engine import Blocks
from blocktau._types import Seed
from blocktau.schemes import Averaging


class PairOptions(TypedDict, total=False):
    variant: str
    nan_policy: str
    min_periods: int
    n_jobs: int | None


class CrossOptions(PairOptions, total=False):
    weights: Any


class AveragingOptions(TypedDict, total=False):
    averaging: Averaging
    n_pairs: int | None
    blocks: Blocks | None
    rng: Seed


class WeightedOptions(CrossOptions, AveragingOptions):
    pass


class KernelOptions(PairOptions, AveragingOptions, total=False):
    kernel: str


class MovingOptions(AveragingOptions, total=False):
    step: int
    variant: str
    min_periods: int | None
    n_jobs: int | None
