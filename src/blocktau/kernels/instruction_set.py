"""Which of the compiled inner loops run on this CPU."""

import os
from functools import cache
from typing import NamedTuple

from blocktau.kernels import _native


class InstructionSet(NamedTuple):
    """A row of the table in simd/instruction_sets.c, which says what each field means."""

    is_available: bool
    key_lanes: int
    pack: float
    compare: float
    sort: float


INSTRUCTION_SETS = {
    name: InstructionSet(*row) for name, row in _native.known_instruction_sets().items()
}


def for_sorting(simd: str) -> str:
    """Return the instruction set whose sorting networks serve `simd`.

    Zen 4 gains from AVX-512's popcount, but it sorts up to a third faster with AVX2.
    """
    return "avx2" if simd == "avx512" and _native.SPLITS_WIDE_VECTORS else simd


@cache
def available_instruction_sets() -> tuple[str, ...]:
    """The instruction sets that this CPU can run, slowest first."""
    return tuple(name for name, known in INSTRUCTION_SETS.items() if known.is_available)


def instruction_set() -> str:
    """The fastest available one, unless the variable BLOCKTAU_SIMD names another."""
    available = available_instruction_sets()
    forced = os.environ.get("BLOCKTAU_SIMD", "").strip().lower()
    if forced and forced not in available:
        cause = (
            "this CPU cannot run it" if forced in INSTRUCTION_SETS else "there is no such choice"
        )
        raise ValueError(f"BLOCKTAU_SIMD is {forced!r}, but {cause}. Use {' or '.join(available)}.")
    return forced or available[-1]
