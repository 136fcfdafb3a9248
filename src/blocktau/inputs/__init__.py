"""Checks what callers pass, once, and puts it in the one form that the rest expects."""

from blocktau.inputs.grouping import Blocks, Grouping, Groups, per_column
from blocktau.inputs.memory import require_memory
from blocktau.inputs.table import Table, is_pandas

__all__ = ["Blocks", "Grouping", "Groups", "Table", "is_pandas", "per_column", "require_memory"]
