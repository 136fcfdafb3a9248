"""The error that ends a run before any job starts."""


class SetupError(Exception):
    """Something that the user must put right before any job can start."""
