"""Maximum occurrences in clauses of minimum width, which are the closest to being unit.

With k the least width, the score of x is (h_k(x) + h_k(¬x)) · 2^α + h_k(x) · h_k(¬x). The product
favours a variable that shortens clauses under both its values. The commoner sign goes first.

Follows Freeman, "Improvements to Propositional Satisfiability Search Algorithms", PhD thesis,
University of Pennsylvania, 1995.
"""

import cython

if not cython.compiled:
    from ...core.literals import Lit, negate, positive
    from ..workspace import Workspace
    from .counting import CountingHeuristic


@cython.final
@cython.cclass
class Mom(CountingHeuristic):
    sum_weight: cython.double

    def __init__(self, workspace: Workspace, alpha: int) -> None:
        super().__init__(workspace)
        self.sum_weight = 2.0**alpha

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def choose(self) -> Lit:
        self.tally_width(self.residual.least_width_above(0))
        for var in range(self.trail.variables()):
            plain: cython.double = self.tally[positive(var)]
            negated: cython.double = self.tally[negate(positive(var))]
            self.offer(positive(var), (plain + negated) * self.sum_weight + plain * negated)
        return self.commoner_sign(self.best)
