from .grouping import Blocks, Grouping, Groups, per_column
from .memory import require_memory
from .table import Table, is_pandas
