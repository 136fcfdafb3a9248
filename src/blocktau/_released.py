"""The names that an earlier release offered, and that have since moved or changed.

Programs written against those releases depend on them, so no entry is ever removed.
"""

import sys
from collections.abc import Callable
from functools import wraps
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any, TypeVar

Target = TypeVar("Target")

# Each former module, and the package that now has its names.
MOVED_MODULES = {
    "blocktau.inputs": "blocktau._engine",
    "blocktau.risk.outlook": "blocktau.risk",
    "blocktau.structure.discovery": "blocktau.structure",
}
RENAMED_CLASSES = {"Outlook": "LossDistribution", "Drivers": "RiskDecomposition"}
# The methods of a Forecaster, and the attributes of a Forecast.
RENAMED_MEMBERS = {"outlook": "loss_distribution", "drivers": "risk_decomposition"}


class MovedModules:
    """An import hook that serves each former module from its new place."""

    def find_spec(self, name: str, *_: Any) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in MOVED_MODULES else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        new = import_module(MOVED_MODULES[module.__name__])
        vars(module).update(
            __all__=new.__all__,
            __path__=[],
            __getattr__=lambda name: getattr(new, RENAMED_CLASSES.get(name) or name),
        )


def member(owner: object, name: str) -> Any:
    """The member of a user's forecaster under its former or its present name; else None."""
    former = next(old for old, new in RENAMED_MEMBERS.items() if new == name)
    return getattr(owner, former, None) or getattr(owner, name, None)


def with_former_keywords(function: Callable[..., Target]) -> Callable[..., Target]:
    @wraps(function)
    def call(*given: Any, **named: Any) -> Target:
        return function(*given, **{RENAMED_MEMBERS.get(k, k): v for k, v in named.items()})

    return call


def with_former_members(kind: type[Target]) -> type[Target]:
    """Let a class's renamed members be read, and passed to it, under their former names too."""
    for old, new in RENAMED_MEMBERS.items():
        setattr(kind, old, property(lambda self, new=new: getattr(self, new)))  # type: ignore[misc]
    kind.__init__ = with_former_keywords(kind.__init__)  # type: ignore[method-assign]
    return kind


sys.meta_path.append(MovedModules())
