"""Restarts at a unit times 1, 1, 2, 1, 1, 2, 4, 1, 1, 2, 1, 1, 2, 4, 8, ...

Each length gets an equal share of the time. When nothing is known of a randomised search, that is
within a logarithmic factor of the best fixed interval. The sequence is a series of runs 1, 2, 4,
...; run number n ends at the greatest power of two that divides n.

Follows Luby, Sinclair and Zuckerman, "Optimal Speedup of Las Vegas Algorithms", Information
Processing Letters 47, 1993.
"""

import cython

if not cython.compiled:
    from ...core.literals import Count
    from .base import Restarts


@cython.final
@cython.cclass
class LubyRestarts(Restarts):
    unit: cython.double
    factor: cython.double  # what stands for the sequence's 2
    run: Count
    term: Count
    length: cython.double

    def __init__(self, unit: int, factor: float) -> None:
        self.unit = self.length = unit
        self.factor = factor
        self.run = self.term = 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def interval(self) -> cython.double:
        return self.length

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def advance(self) -> cython.void:
        if self.term == self.run & -self.run:
            self.run += 1
            self.term = 1
            self.length = self.unit
        else:
            self.term *= 2
            self.length *= self.factor
