from .adjustment import (
    PvalueBins as PvalueBins,
    adjusted_counted as adjusted_counted,
    adjusted_pvalues as adjusted_pvalues,
    check_adjust as check_adjust,
)
from .assembly import matrices_of as matrices_of, plain_matrix as plain_matrix
from .calibration import (
    CalibrationWarning as CalibrationWarning,
    warn_of_calibration as warn_of_calibration,
)
from .columns import Columns as Columns
from .covariate import (
    bandwidths as bandwidths,
    categories_of as categories_of,
    checked_covariate as checked_covariate,
    grid_points as grid_points,
    in_order_of_rows as in_order_of_rows,
    numbers as numbers,
)
from .grouping import (
    Blocks as Blocks,
    Grouping as Grouping,
    Groups as Groups,
    is_auto as is_auto,
    per_column as per_column,
    series_as_mapping as series_as_mapping,
)
from .intervals import (
    Support as Support,
    check_level as check_level,
    fisher_intervals as fisher_intervals,
    pointwise_level as pointwise_level,
    support_of_blocks as support_of_blocks,
    support_of_pairs as support_of_pairs,
)
from .known_taus import average_in_place as average_in_place
from .labelling import Labelling as Labelling
from .margins import informative_values as informative_values, midranks as midranks
from .maximum_tests import (
    RowBootstrap as RowBootstrap,
    SignFlips as SignFlips,
    check_resamples as check_resamples,
)
from .means import (
    between_means as between_means,
    run_starts as run_starts,
    summed as summed,
    within_means as within_means,
)
from .memory import require_memory as require_memory
from .ordinals import StreamEncoder as StreamEncoder
from .passes import Pass as Pass, Passes as Passes, weighted_source as weighted_source
from .pvalues import (
    METHOD_NAMES as METHOD_NAMES,
    Tested as Tested,
    UntiedTests as UntiedTests,
    tested_panels as tested_panels,
)
from .replicas import noise_replicas as noise_replicas
from .request import (
    Request as Request,
    UndefinedTauWarning as UndefinedTauWarning,
    checked_settings as checked_settings,
)
from .selection import (
    ListedPairs as ListedPairs,
    Selection as Selection,
    select as select,
    select_for_matrix as select_for_matrix,
)
from .serial_dependence import (
    autocorrelations as autocorrelations,
    check_lags as check_lags,
    check_lags_of_test as check_lags_of_test,
    pooled_over_lags as pooled_over_lags,
    warn_of_dependence as warn_of_dependence,
)
from .sides import Sides as Sides, joined as joined, span as span
from .symmetry import (
    ROUNDING as ROUNDING,
    check_complete as check_complete,
    rows_like_columns as rows_like_columns,
    symmetrised as symmetrised,
)
from .table import (
    Table as Table,
    as_array as as_array,
    as_pandas as as_pandas,
    is_pandas as is_pandas,
)
from .time_order import require_time_order as require_time_order
from .uncertainty import pair_errors as pair_errors, standard_errors as standard_errors
from .weighting import Decay as Decay, by_age as by_age, by_kernel as by_kernel
