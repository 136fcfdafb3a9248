"""What a job asks a cluster for.

Every log ends with its job's time and peak memory. A rule asks for about twice that memory and five
times that time, as measured with the default config.
"""

from collections.abc import Callable


def growing(amount: int) -> Callable[..., int]:
    return lambda wildcards, attempt: amount * 2 ** (attempt - 1)


def needs(megabytes: int, minutes: int) -> dict[str, Callable[..., int]]:
    """Each retry doubles both."""
    return {"mem_mb": growing(megabytes), "runtime": growing(minutes)}
