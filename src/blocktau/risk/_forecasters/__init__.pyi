from .dynamic import Dynamic as Dynamic
from .garch import Garch as Garch
from .rivals import Ewma as Ewma, Historical as Historical
