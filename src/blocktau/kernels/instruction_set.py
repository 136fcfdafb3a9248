"""Which of the compiled inner loops run on this CPU."""

import os
from functools import cache

from blocktau.kernels import _native

SLOWEST_FIRST = ("portable", "avx2", "avx512")


@cache
def available_instruction_sets() -> tuple[str, ...]:
    """The instruction sets that this CPU can run, slowest first."""
    return tuple(name for name in SLOWEST_FIRST if _native.supports(name))


def instruction_set() -> str:
    """The fastest available one, unless the variable BLOCKTAU_SIMD names another."""
    available = available_instruction_sets()
    forced = os.environ.get("BLOCKTAU_SIMD", "").strip().lower()
    if forced and forced not in available:
        cause = "this CPU cannot run it" if forced in SLOWEST_FIRST else "there is no such choice"
        raise ValueError(f"BLOCKTAU_SIMD is {forced!r}, but {cause}. Use {' or '.join(available)}.")
    return forced or available[-1]
