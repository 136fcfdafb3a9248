from . import covariance as covariance
from . import models as models
from . import plot as plot
from . import risk as risk
from . import theory as theory
from .correlation import tau_to_correlation as tau_to_correlation
from .estimators import ConditionalIntergroupTau as ConditionalIntergroupTau
from .estimators import IntergroupTau as IntergroupTau
from .estimators import UndefinedTauWarning as UndefinedTauWarning
from .estimators import average_blocks as average_blocks
from .estimators import conditional_intergroup_tau as conditional_intergroup_tau
from .estimators import conditional_kendall_matrix as conditional_kendall_matrix
from .estimators import intergroup_tau as intergroup_tau
from .estimators import kendall_matrix as kendall_matrix
from .prices import read_groups as read_groups
from .prices import read_prices as read_prices
from .prices import read_weights as read_weights
from .structure import StructureTest as StructureTest
from .structure import find_groups as find_groups
from .structure import structure_test as structure_test

__version__: str
