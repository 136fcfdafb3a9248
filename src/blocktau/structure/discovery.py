"""Finding groups lives beside the estimators, which take groups="auto"."""

from blocktau.structure._find_groups import find_groups, groups_from_matrix

__all__ = ["find_groups", "groups_from_matrix"]
