from ._design import Cell as Cell, Design as Design
from ._models import MODELS as MODELS
from ._streams import RUN as RUN, runs as runs, stream as stream
