"""What a model says of itself: its true tau, and whether the theory applies to it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Literal, TypeVar

F = TypeVar("F", bound=Callable[..., Any])
Theory = Literal["exchangeable", "general"]


@dataclass(frozen=True)
class Traits:
    """The arguments of `model`."""

    true_tau: str | float | None
    theory: Theory | None
    gaussian: bool
    keeps_margins: bool
    formulas: Mapping[str, str]


def model(
    *,
    true_tau: str | float | None = None,
    theory: Theory | None = None,
    gaussian: bool = False,
    keeps_margins: bool = False,
    formulas: Mapping[str, str] | None = None,
) -> Callable[[F], F]:
    """State what is known of a model. A model without this decorator is simulated all the same.

    Args:
        true_tau: The tau of every pair of columns from different groups: a number, or a formula in
            the settings. It is the target of an experiment that names no other.
        theory: Whether the variance theorem applies. It needs independent rows and continuous
            columns. Give "exchangeable" if the distribution is also unchanged by permuting the
            columns within each group, and "general" if it is not.
        gaussian: Whether the function returns one of the normal distributions of `blocktau.models`,
            for which the theorem's probabilities are computed and not sampled. With "exchangeable",
            they are computed from the settings `tau11`, `tau22` and `tau12`, if it has those.
        keeps_margins: Whether the law of two columns from each group is the same for all sizes of
            the groups. The theorem's probabilities are then sampled from groups of two.
        formulas: The settings that a config gives as formulas, each with its variable. With
            {"tau12": "z"}, the model gets `tau12: "0.1*z"` as a function of z.

    Returns:
        A decorator, which returns the function that it is given.

    Raises:
        ValueError: If `theory` is none of these.

    Examples:
        >>> import blocktau as bt
        >>> @bt.simulation.model(true_tau="2 / pi * arcsin(rho)", theory="exchangeable")
        ... def equicorrelated(rng, n, block_size, rho):
        ...     own, common = rng.normal(size=(n, 2 * block_size)), rng.normal(size=(n, 1))
        ...     return (1 - rho) ** 0.5 * own + rho**0.5 * common
    """
    if theory not in (None, "exchangeable", "general"):
        raise ValueError(f'theory must be "exchangeable", "general" or None, not {theory!r}.')

    def mark(function: F) -> F:
        vars(function)["traits"] = Traits(true_tau, theory, gaussian, keeps_margins, formulas or {})
        return function

    return mark


def traits_of(function: Callable[..., Any]) -> Traits:
    return getattr(function, "traits", Traits(None, None, False, False, {}))
