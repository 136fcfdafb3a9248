"""Checks what callers pass, once, and puts it in the one form that the rest expects."""

from blocktau._engine.grouping import Blocks, Grouping, Groups, per_column
from blocktau._engine.memory import require_memory
from blocktau._engine.table import Table, is_pandas

__all__ = ["Blocks", "Grouping", "Groups", "Table", "is_pandas", "per_column", "require_memory"]
