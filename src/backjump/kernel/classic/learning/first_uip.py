"""The first unique implication point: stop as soon as one literal of the current level is left.

Every path from the last decision to the conflict passes through that literal. No asserting
clause of this conflict jumps further back.

Follows Zhang, Madigan, Moskewicz and Malik, "Efficient Conflict Driven Learning in a Boolean
Satisfiability Solver", ICCAD 2001.
"""

import cython

if not cython.compiled:
    from ...core.literals import Lit
    from .base import Learning


@cython.final
@cython.cclass
class FirstUip(Learning):
    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def may_assert(self, lit: Lit) -> cython.bint:
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def may_stay(self, lit: Lit) -> cython.bint:
        return True
