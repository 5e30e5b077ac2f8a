"""The first literal of a shortest clause whose free literals are all positive.

Without such a clause, setting every free variable false would satisfy the formula, so these
clauses are the ones in the way. If there is none, any shortest clause serves.

See Hooker and Vinay, "Branching Rules for Satisfiability", Journal of Automated Reasoning 15, 1995.
"""

import cython

if not cython.compiled:
    from ...core.literals import Lit, is_negative
    from ..clauses import Lits
    from .counting import CountingHeuristic


@cython.final
@cython.cclass
class ShortestPositive(CountingHeuristic):
    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def choose(self) -> Lit:
        chosen: cython.size_t = 0
        chosen_is_positive: cython.bint = self._is_positive(0)
        for index in range(1, self.residual.count):
            is_positive: cython.bint = self._is_positive(index)
            is_shorter: cython.bint = self.residual.width(index) < self.residual.width(chosen)
            if is_shorter if is_positive == chosen_is_positive else is_positive:
                chosen, chosen_is_positive = index, is_positive
        return self.residual.clause(chosen)[0]

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def _is_positive(self, index: cython.size_t) -> cython.bint:
        literals: Lits = self.residual.clause(index)
        for position in range(self.residual.width(index)):
            if is_negative(literals[position]):
                return False
        return True
