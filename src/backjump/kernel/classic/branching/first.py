"""The lowest free variable, false first: no heuristic at all, and the one to measure others by.

See Davis, Logemann and Loveland, "A Machine Program for Theorem-Proving", Communications of the
ACM 5, 1962.
"""

import cython

if not cython.compiled:
    from ...core.literals import Var, positive
    from .ranking import VariableRanking


@cython.final
@cython.cclass
class FirstFree(VariableRanking):
    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def first_score(self, var: Var) -> cython.double:
        return -self.place(positive(var))
