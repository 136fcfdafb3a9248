from .grouping import (
    Blocks as Blocks,
    Grouping as Grouping,
    Groups as Groups,
    per_column as per_column,
)
from .memory import require_memory as require_memory
from .table import Table as Table, is_pandas as is_pandas
