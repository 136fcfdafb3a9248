"""Names for the array types that the whole library passes around."""

from collections.abc import Callable, Sequence
from typing import (
    TYPE_CHECKING,
    Any,
    Concatenate,
    Generic,
    ParamSpec,
    Protocol,
    TypeAlias,
    TypeVar,
    overload,
)

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    import pandas as pd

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
DataFrame: TypeAlias = "pd.DataFrame"
Rest = ParamSpec("Rest")
ForFrame = TypeVar("ForFrame", covariant=True)
ForArray = TypeVar("ForArray", covariant=True)


class OfTable(Protocol[Rest, ForFrame, ForArray]):
    """A function whose type of result follows the type of its first argument."""

    @overload
    def __call__(self, X: Frame, *args: Rest.args, **kwargs: Rest.kwargs) -> ForFrame: ...
    @overload
    def __call__(self, X: Array, *args: Rest.args, **kwargs: Rest.kwargs) -> ForArray: ...


class Returns(Generic[ForFrame, ForArray]):
    """`@Returns[A, B]()` tells a type checker that a frame gives an A, and an array a B."""

    def __call__(
        self, function: Callable[Concatenate[Any, Rest], Any]
    ) -> OfTable[Rest, ForFrame, ForArray]:
        return function  # type: ignore[return-value]
