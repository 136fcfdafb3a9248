from .columns import Columns as Columns
from .containers import (
    as_array as as_array,
    as_pandas as as_pandas,
    is_pandas as is_pandas,
    row_labels as row_labels,
)
from .covariate import (
    bandwidths as bandwidths,
    categories_of as categories_of,
    checked_covariate as checked_covariate,
    grid_points as grid_points,
    in_order_of_rows as in_order_of_rows,
)
from .grouping import (
    Blocks as Blocks,
    Grouping as Grouping,
    Groups as Groups,
    is_auto as is_auto,
    per_column as per_column,
    series_as_mapping as series_as_mapping,
)
from .labelling import Labelling as Labelling
from .request import (
    Request as Request,
    UndefinedTauWarning as UndefinedTauWarning,
    checked_settings as checked_settings,
)
from .sides import Sides as Sides, joined as joined, span as span
from .stream import StreamEncoder as StreamEncoder
from .symmetry import (
    ROUNDING as ROUNDING,
    check_complete as check_complete,
    rows_like_columns as rows_like_columns,
    symmetrised as symmetrised,
)
from .table import Table as Table
from .time_order import (
    places_in_time as places_in_time,
    refuse_falling_dates as refuse_falling_dates,
    require_time_order as require_time_order,
)
from .warning import warn_caller as warn_caller
from .weighting import (
    Decay as Decay,
    Weighting as Weighting,
    Window as Window,
    by_age as by_age,
    by_category as by_category,
    by_kernel as by_kernel,
)
