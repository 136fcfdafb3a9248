from ._structure_test import StructureTest as StructureTest
from ._structure_test import structure_test as structure_test
from .discovery import find_groups as find_groups
from .discovery import groups_from_matrix as groups_from_matrix
