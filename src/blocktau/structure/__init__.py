"""Finding the groups, and testing whether their blocks are constant."""

from blocktau.structure.constancy import StructureTest, structure_test
from blocktau.structure.discovery import find_groups, groups_from_matrix

__all__ = ["StructureTest", "find_groups", "groups_from_matrix", "structure_test"]
