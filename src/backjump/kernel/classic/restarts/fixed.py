"""Restarts at a constant interval. Together with deletion, the search may never end.

Follows Gomes, Selman and Kautz, "Boosting Combinatorial Search Through Randomization", AAAI 1998.
"""

import cython

if not cython.compiled:
    from .base import Restarts


@cython.final
@cython.cclass
class FixedRestarts(Restarts):
    unit: cython.double

    def __init__(self, unit: int) -> None:
        self.unit = unit

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def interval(self) -> cython.double:
        return self.unit
