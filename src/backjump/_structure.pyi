from .kernel.structure.counting.analysis import Counting as Counting
from .kernel.structure.features import Census as Census
from .kernel.structure.parity.analysis import Parity as Parity
from .kernel.structure.symmetry.analysis import Symmetry as Symmetry
from .kernel.structure.workspace import Workspace as Workspace
