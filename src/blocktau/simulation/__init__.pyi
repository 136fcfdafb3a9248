from ._cell import Cell as Cell
from ._checks import check as check
from ._design import Design as Design
from ._failures import ReplicationError as ReplicationError
from ._functions import load_function as load_function
from ._replications import repeat as repeat, replicate as replicate, simulate as simulate
from ._streams import stream as stream
from ._summary import summarise as summarise
from ._traits import model as model
