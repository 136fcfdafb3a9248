"""Random streams that depend only on what is simulated, and not on the job or the machine."""

import hashlib
import json
from collections.abc import Iterator
from typing import Any

import numpy as np

# Replications come in runs of this many, each with a stream of its own.
RUN = 100


def listed(value: Any) -> Any:
    if not (hasattr(value, "__array__") or isinstance(value, range)):
        raise TypeError(f"A {type(value).__name__} cannot name a random stream.")
    return np.asarray(value).tolist()


def canonical(value: Any) -> str:
    """Return a text that is the same for equal values: for 1 and 1.0, or a list and an array."""
    text = json.dumps(value, default=listed)
    floats = json.loads(text, parse_int=lambda n: float(n) if len(n) < 16 else n)
    return json.dumps(floats, sort_keys=True)


def stream(*identity: Any) -> np.random.Generator:
    """Make the random stream that belongs to some values, on any machine.

    Args:
        *identity: Numbers, text, lists, arrays and dictionaries that say what the stream is for.

    Returns:
        A Generator. Streams with different identities are independent.

    Examples:
        >>> from blocktau.simulation import stream
        >>> stream(1, "sample", {"n": 50}).random() == stream(1, "sample", {"n": 50.0}).random()
        True
    """
    digest = hashlib.sha256(canonical(identity).encode()).digest()
    return np.random.Generator(np.random.SFC64(int.from_bytes(digest)))


def runs(start: int, stop: int) -> Iterator[tuple[int, slice]]:
    """Each run that the replications touch, and the part of it that they use."""
    for run in range(start // RUN, -(-stop // RUN)):
        yield run, slice(max(0, start - run * RUN), min(RUN, stop - run * RUN))
