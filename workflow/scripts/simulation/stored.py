"""Reads the shards of an experiment."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from blocktau._types import Floats
from blocktau.simulation import Design


def load_shards(paths: Iterable[str]) -> list[Any]:
    return [np.load(path, mmap_mode="r") for path in paths]


def errors_of(design: Design, shards: list[Any], cell: int) -> Floats:
    """Return estimate minus target in one cell, with shape (estimators, points, replications)."""
    estimates = np.concatenate([shard["estimate"][cell] for shard in shards], axis=1)
    targets = np.stack([design.target_of(design.cells[cell], name) for name in design.labels])
    return estimates.swapaxes(1, 2) - targets[..., None]
