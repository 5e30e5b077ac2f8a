"""Böhm's heuristic: the lexicographically greatest (H_2, H_3, ...), so narrow clauses count first.

H_k(x) = α · max(h_k(x), h_k(¬x)) + β · min(h_k(x), h_k(¬x)). Each width settles the ties that the
narrower ones leave. The sign that occurs more often in all clauses goes first.

Follows Buro and Kleine Büning, "Report on a SAT Competition", Bulletin of the EATCS 49, 1993.
"""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ...core.literals import Done, Lit, negate, positive
    from ..workspace import Workspace
    from .counting import CountingHeuristic


@cython.final
@cython.cclass
class Boehm(CountingHeuristic):
    alpha: cython.double
    beta: cython.double
    leaders: vector[Lit]  # the first `tied` are level after the widths so far
    tied: cython.uint

    def __init__(self, workspace: Workspace, alpha: float, beta: float) -> None:
        super().__init__(workspace)
        self.alpha = alpha
        self.beta = beta

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def grow(self, variables: cython.uint) -> Done:
        CountingHeuristic.grow(self, variables)
        self.leaders.resize(variables, 0)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def choose(self) -> Lit:
        self.tied = 0
        for var in range(self.trail.variables()):
            self.leaders[self.tied] = positive(var)
            self.tied += self.trail.is_free(positive(var))
        width: cython.uint = self.residual.least_width_above(0)
        while width and self.tied > 1:
            self.tally_width(width)
            self._keep_leaders()
            self.workspace.ticks += self.residual.count // 4
            width = self.residual.least_width_above(width)
        for index in range(self.tied):
            self.offer(self.leaders[index], 0)
        self.tally_all()
        return self.commoner_sign(self.best)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _keep_leaders(self) -> cython.void:
        greatest: cython.double = -1
        kept: cython.uint = 0
        for index in range(self.tied):
            lit: Lit = self.leaders[index]
            more: cython.double = max(self.tally[lit], self.tally[negate(lit)])
            fewer: cython.double = min(self.tally[lit], self.tally[negate(lit)])
            score: cython.double = self.alpha * more + self.beta * fewer
            if score > greatest:
                greatest, kept = score, 0
            if score == greatest:
                self.leaders[kept] = lit
                kept += 1
        self.tied = kept
