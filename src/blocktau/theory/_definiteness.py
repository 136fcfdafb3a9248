"""When a block correlation matrix exists (the paper's Propositions 1 and 2)."""


def proposition_1_margin(b1: int, b2: int, rho1: float, rho2: float, rho3: float) -> float:
    """The left side of Proposition 1's inequality: the determinant for the two groups' means."""
    return (1 + (b1 - 1) * rho1) * (1 + (b2 - 1) * rho2) - b1 * b2 * rho3**2


def is_positive_definite(b1: int, b2: int, rho1: float, rho2: float, rho3: float) -> bool:
    """For correlations rho1 and rho2 within two groups and rho3 between them.

    A positive determinant, which is all that Proposition 1 asks, allows two negative eigenvalues.
    """
    groups_valid = all(b == 1 or -1 / (b - 1) < rho < 1 for b, rho in ((b1, rho1), (b2, rho2)))
    return groups_valid and proposition_1_margin(b1, b2, rho1, rho2, rho3) > 0


def lowest_intergroup_correlation(n_groups: int) -> float:
    """Proposition 2: the least correlation that can hold between every two of K groups."""
    if n_groups < 2:
        raise ValueError(f"n_groups must be at least 2, not {n_groups}.")
    return -1 / (n_groups - 1)
