"""Formula generators, known as `backjump.generate`.

Each returns a `Formula` that is the same for the same arguments, and whose file starts with the
command that repeats it.
"""

from .arithmetic import FactoringFormula, factoring
from .combinatorial import coloring, parity, pigeonhole
from .generated import GeneratedFormula
from .uniform import random

__all__ = [
    "FactoringFormula",
    "GeneratedFormula",
    "coloring",
    "factoring",
    "parity",
    "pigeonhole",
    "random",
]
