from .adjustment import (
    PvalueBins as PvalueBins,
    adjusted_counted as adjusted_counted,
    adjusted_pvalues as adjusted_pvalues,
    check_adjust as check_adjust,
)
from .calibration import (
    CalibrationWarning as CalibrationWarning,
    warn_of_calibration as warn_of_calibration,
)
from .intervals import (
    Support as Support,
    check_level as check_level,
    fisher_intervals as fisher_intervals,
    pointwise_level as pointwise_level,
    support_of_blocks as support_of_blocks,
    support_of_pairs as support_of_pairs,
    too_dependent as too_dependent,
)
from .margins import informative_values as informative_values, midranks as midranks
from .maximum_tests import (
    RowBootstrap as RowBootstrap,
    SignFlips as SignFlips,
    blocks_to_test as blocks_to_test,
    check_resamples as check_resamples,
)
from .pair_inflation import PairInflation as PairInflation
from .pvalues import (
    METHOD_NAMES as METHOD_NAMES,
    Tested as Tested,
    UntiedTests as UntiedTests,
    tested_panels as tested_panels,
)
from .replicas import noise_replicas as noise_replicas
from .serial_dependence import (
    Dependence as Dependence,
    check_lags as check_lags,
    check_lags_of_test as check_lags_of_test,
    pooled_over_lags as pooled_over_lags,
    warn_of_few_stretches as warn_of_few_stretches,
)
from .smoothing_bias import LocalFit as LocalFit
from .uncertainty import (
    Errors as Errors,
    pair_errors as pair_errors,
    standard_errors as standard_errors,
)
