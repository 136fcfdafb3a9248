"""What a job of fixed size asks a cluster for, where the profile's default is too little.

Every log ends with its job's time and peak memory. A rule asks for about twice that memory and five
times that time, as measured with the default config.
"""

from collections.abc import Callable


def growing(amount: int) -> Callable[..., int]:
    """Return a resource function that starts at `amount` and doubles with each retry."""
    return lambda wildcards, attempt: amount * 2 ** (attempt - 1)
