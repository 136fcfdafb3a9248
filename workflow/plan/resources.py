"""What a job asks a cluster for. Each retry doubles it."""

from collections.abc import Callable


def growing(amount: int) -> Callable[..., int]:
    return lambda wildcards, attempt: amount * 2 ** (attempt - 1)
