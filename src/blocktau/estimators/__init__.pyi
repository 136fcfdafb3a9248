from ._average_blocks import average_blocks as average_blocks
from ._conditional_intergroup_tau import conditional_intergroup_tau as conditional_intergroup_tau
from ._conditional_kendall_matrix import conditional_kendall_matrix as conditional_kendall_matrix
from ._conditional_test import (
    ConditionalTest as ConditionalTest,
    conditional_test as conditional_test,
)
from ._cross_kendall import cross_kendall as cross_kendall
from ._estimate_batch import estimate_batch as estimate_batch, pairs_between as pairs_between
from ._ewm_kendall import ewm_kendall as ewm_kendall
from ._intergroup_tau import intergroup_tau as intergroup_tau
from ._kendall_matrix import kendall_matrix as kendall_matrix
from ._kendall_test import KendallTest as KendallTest, kendall_test as kendall_test
from ._results import (
    CalibrationWarning as CalibrationWarning,
    ConditionalIntergroupTau as ConditionalIntergroupTau,
    IntergroupTau as IntergroupTau,
    UndefinedTauWarning as UndefinedTauWarning,
)
from ._rolling_kendall import rolling_kendall as rolling_kendall
from ._running_kendall import RunningKendall as RunningKendall
from ._shrunk_correlation import shrunk_correlation as shrunk_correlation
from ._shrunk_kendall import ShrunkKendall as ShrunkKendall, shrunk_kendall as shrunk_kendall
from ._top_pairs import top_pairs as top_pairs
