from . import (
    correlation as correlation,
    covariance as covariance,
    estimators as estimators,
    models as models,
    plot as plot,
    prices as prices,
    report as report,
    risk as risk,
    schemes as schemes,
    simulation as simulation,
    smoothing as smoothing,
    storage as storage,
    structure as structure,
    theory as theory,
)
from .correlation import tau_to_correlation as tau_to_correlation
from .estimators import (
    CalibrationWarning as CalibrationWarning,
    ConditionalIntergroupTau as ConditionalIntergroupTau,
    ConditionalTest as ConditionalTest,
    IntergroupTau as IntergroupTau,
    KendallTest as KendallTest,
    RunningKendall as RunningKendall,
    ShrunkKendall as ShrunkKendall,
    UndefinedTauWarning as UndefinedTauWarning,
    average_blocks as average_blocks,
    conditional_intergroup_tau as conditional_intergroup_tau,
    conditional_kendall_matrix as conditional_kendall_matrix,
    conditional_test as conditional_test,
    cross_kendall as cross_kendall,
    ewm_kendall as ewm_kendall,
    intergroup_tau as intergroup_tau,
    kendall_matrix as kendall_matrix,
    kendall_test as kendall_test,
    rolling_kendall as rolling_kendall,
    shrunk_correlation as shrunk_correlation,
    shrunk_kendall as shrunk_kendall,
    top_pairs as top_pairs,
)
from .prices import (
    read_groups as read_groups,
    read_positions as read_positions,
    read_prices as read_prices,
    read_weights as read_weights,
)
from .structure import (
    StructureTest as StructureTest,
    find_groups as find_groups,
    structure_test as structure_test,
)

__version__: str
