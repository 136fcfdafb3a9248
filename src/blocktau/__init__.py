"""Fast Kendall's tau matrices, with block averaging, conditioning and error bars.

Subpackages load on first use, so a program pays only for what it calls.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from blocktau import covariance as covariance
    from blocktau import models as models
    from blocktau import plot as plot
    from blocktau import risk as risk
    from blocktau import theory as theory
    from blocktau.correlation import tau_to_correlation as tau_to_correlation
    from blocktau.estimators import ConditionalIntergroupTau as ConditionalIntergroupTau
    from blocktau.estimators import IntergroupTau as IntergroupTau
    from blocktau.estimators import UndefinedTauWarning as UndefinedTauWarning
    from blocktau.estimators import average_blocks as average_blocks
    from blocktau.estimators import conditional_intergroup_tau as conditional_intergroup_tau
    from blocktau.estimators import conditional_kendall_matrix as conditional_kendall_matrix
    from blocktau.estimators import intergroup_tau as intergroup_tau
    from blocktau.estimators import kendall_matrix as kendall_matrix
    from blocktau.prices import read_groups as read_groups
    from blocktau.prices import read_prices as read_prices
    from blocktau.prices import read_weights as read_weights
    from blocktau.structure import StructureTest as StructureTest
    from blocktau.structure import find_groups as find_groups
    from blocktau.structure import structure_test as structure_test

__version__ = "0.1.0"

_SUBPACKAGES = ("covariance", "models", "plot", "risk", "theory")
_HOMES = {
    "ConditionalIntergroupTau": "estimators",
    "IntergroupTau": "estimators",
    "StructureTest": "structure",
    "UndefinedTauWarning": "estimators",
    "average_blocks": "estimators",
    "conditional_intergroup_tau": "estimators",
    "conditional_kendall_matrix": "estimators",
    "find_groups": "structure",
    "intergroup_tau": "estimators",
    "kendall_matrix": "estimators",
    "read_groups": "prices",
    "read_prices": "prices",
    "read_weights": "prices",
    "structure_test": "structure",
    "tau_to_correlation": "correlation",
}
__all__ = [*_HOMES]


def __getattr__(name: str) -> Any:
    if name in _SUBPACKAGES:
        return import_module(f"blocktau.{name}")
    if name in _HOMES:
        globals()[name] = getattr(import_module(f"blocktau.{_HOMES[name]}"), name)
        return globals()[name]
    raise AttributeError(f"module 'blocktau' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted([*_HOMES, *_SUBPACKAGES, "__version__"])
