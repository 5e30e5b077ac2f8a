"""The decision cut: resolve until only the decisions behind the conflict are left.

The clause is short, but of use only where the search makes the same decisions again.

Follows Zhang, Madigan, Moskewicz and Malik, "Efficient Conflict Driven Learning in a Boolean
Satisfiability Solver", ICCAD 2001.
"""

import cython

if not cython.compiled:
    from ...core.literals import Lit
    from .base import Learning


@cython.final
@cython.cclass
class DecisionCut(Learning):
    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def may_assert(self, lit: Lit) -> cython.bint:
        return False

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def may_stay(self, lit: Lit) -> cython.bint:
        return False
