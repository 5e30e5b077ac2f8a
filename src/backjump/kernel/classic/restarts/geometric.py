"""Restarts at intervals that grow by a constant factor.

Follows Walsh, "Search in a Small World", IJCAI 1999.
"""

import cython

if not cython.compiled:
    from .base import Restarts


@cython.final
@cython.cclass
class GeometricRestarts(Restarts):
    length: cython.double
    factor: cython.double

    def __init__(self, unit: int, factor: float) -> None:
        self.length = unit
        self.factor = factor

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def interval(self) -> cython.double:
        return self.length

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def advance(self) -> cython.void:
        self.length *= self.factor
