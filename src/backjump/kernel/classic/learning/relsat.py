"""Relsat's cut: resolve away every implied literal of the current level, and no other.

The clause holds the last decision and literals of lower levels.

Follows Bayardo and Schrag, "Using CSP Look-Back Techniques to Solve Real-World SAT Instances",
AAAI 1997.
"""

import cython

if not cython.compiled:
    from ...core.literals import Lit
    from .base import Learning


@cython.final
@cython.cclass
class RelsatCut(Learning):
    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def may_assert(self, lit: Lit) -> cython.bint:
        return False

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def may_stay(self, lit: Lit) -> cython.bint:
        return True
