from ._find_groups import find_groups as find_groups, groups_from_matrix as groups_from_matrix
from ._structure_test import StructureTest as StructureTest, structure_test as structure_test
