"""Notes the replications in which an estimator warns."""

import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

# These are about the code, and not about the sample.
UNCOUNTED = (DeprecationWarning, PendingDeprecationWarning, ImportWarning, ResourceWarning)


@contextmanager
def counting_warnings(note: Callable[[], None]) -> Iterator[None]:
    """Call `note` at every warning, and pass only the first on to the user."""
    first: list[Warning] = []

    def receive(message: Any, *_: Any) -> None:
        note()
        if not first:
            first.append(message)

    with warnings.catch_warnings():
        warnings.simplefilter("always")
        for category in UNCOUNTED:
            warnings.simplefilter("ignore", category)
        warnings.showwarning = receive  # type: ignore[assignment]
        yield
    for message in first:
        warnings.warn(message, stacklevel=1)
