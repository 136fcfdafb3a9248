"""When a block correlation matrix exists (the paper's Propositions 1 and 2)."""


def proposition_1_margin(b1: int, b2: int, rho1: float, rho2: float, rho3: float) -> float:
    """Compute the left side of the inequality in the paper's Proposition 1.

    Args:
        b1: The size of the first group.
        b2: The size of the second group.
        rho1: The correlation within the first group.
        rho2: The correlation within the second group.
        rho3: The correlation between the groups.

    Returns:
        (1 + (b1 - 1) rho1) (1 + (b2 - 1) rho2) - b1 b2 rho3^2, which the proposition requires to be
        positive.

    Examples:
        >>> import blocktau as bt
        >>> bt.theory.proposition_1_margin(2, 2, 0.5, 0.5, 0.25)
        2.0
    """
    return (1 + (b1 - 1) * rho1) * (1 + (b2 - 1) * rho2) - b1 * b2 * rho3**2


def is_positive_definite(b1: int, b2: int, rho1: float, rho2: float, rho3: float) -> bool:
    """Decide whether the block correlation matrix of two groups is positive definite.

    Proposition 1 asks only for a positive determinant, which two negative eigenvalues give too.
    This function also checks each group on its own.

    Args:
        b1: The size of the first group.
        b2: The size of the second group.
        rho1: The correlation within the first group.
        rho2: The correlation within the second group.
        rho3: The correlation between the groups.

    Returns:
        True if it is positive definite.

    Examples:
        >>> import blocktau as bt
        >>> bt.theory.is_positive_definite(10, 10, 0.2, 0.2, 0.5)
        False
    """
    groups_valid = all(b == 1 or -1 / (b - 1) < rho < 1 for b, rho in ((b1, rho1), (b2, rho2)))
    return groups_valid and proposition_1_margin(b1, b2, rho1, rho2, rho3) > 0


def lowest_intergroup_correlation(n_groups: int) -> float:
    """Find the lowest correlation that can hold between every two of K large groups.

    Args:
        n_groups: The number K of groups.

    Returns:
        -1 / (K - 1), by the paper's Proposition 2.

    Raises:
        ValueError: If there are fewer than 2 groups.

    Examples:
        >>> import blocktau as bt
        >>> bt.theory.lowest_intergroup_correlation(5)
        -0.25
    """
    if n_groups < 2:
        raise ValueError(f"n_groups must be at least 2, not {n_groups}.")
    return -1 / (n_groups - 1)
