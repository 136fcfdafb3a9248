"""Names for the array types that the whole library passes around."""

from collections.abc import Sequence
from typing import Any, Protocol, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.intp]
Flags: TypeAlias = NDArray[np.bool_]
Seed: TypeAlias = "int | np.random.SeedSequence | np.random.Generator | None"


class Frame(Protocol):
    """A pandas, polars or Arrow table. Its results are labelled DataFrames."""

    @property
    def columns(self) -> Any: ...


class Sparse(Protocol):
    def tocsc(self) -> Any: ...


Array: TypeAlias = NDArray[Any] | Sequence[Any] | Sparse
