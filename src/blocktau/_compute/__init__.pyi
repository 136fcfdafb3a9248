from .assembly import matrices_of as matrices_of, plain_matrix as plain_matrix
from .correction import Correction as Correction
from .known_taus import average_in_place as average_in_place, refuse_correction as refuse_correction
from .means import (
    between_means as between_means,
    upper_blocks as upper_blocks,
    within_means as within_means,
)
from .passes import Pass as Pass, Passes as Passes, weighted_source as weighted_source
from .selection import (
    ListedPairs as ListedPairs,
    Selection as Selection,
    select as select,
    select_for_matrix as select_for_matrix,
)
