"""Refuses a result that cannot fit, before any work is done on it."""

from blocktau._limits import available_bytes

# Asking the system takes longer than making a result this small.
ALWAYS_FITS = 2**24


def require_memory(n_values: int, what: str, advice: str) -> None:
    """Raise MemoryError unless `n_values` floats fit."""
    needed = 8 * n_values
    if needed > ALWAYS_FITS and needed > (available := available_bytes()):
        raise MemoryError(
            f"{what} needs {needed / 1e9:,.2f} GB of memory, and {available / 1e9:,.2f} GB is "
            f"available. {advice}"
        )
