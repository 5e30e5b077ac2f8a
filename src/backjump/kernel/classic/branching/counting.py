"""The base of the heuristics that count literals in the residual formula.

Below, h(a) is the number of residual clauses that hold the literal a, and h_k(a) the number of
those of width k. Each decision reads all those clauses, which is why solvers with cheap
propagation gave these heuristics up.
"""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ...core.literals import INVALID, Done, Lit, negate, positive
    from ..clauses import Lits
    from ..residual import Residual
    from ..workspace import Workspace
    from .base import Heuristic


@cython.cclass
class CountingHeuristic(Heuristic):
    residual: Residual
    tally: vector[cython.double]  # by literal
    best: Lit
    best_score: cython.double

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.residual = workspace.residual
        self.residual.wanted = True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def choose(self) -> Lit:
        """The literal to decide, given that the residual formula has a clause."""
        return INVALID

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def grow(self, variables: cython.uint) -> Done:
        self.tally.resize(2 * variables, 0)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def pick(self) -> Lit:
        self.workspace.ticks += self.residual.refresh()
        self.best = INVALID
        return self.choose() if self.residual.count else INVALID

    @cython.final
    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def clear_tally(self) -> cython.void:
        for index in range(self.tally.size()):
            self.tally[index] = 0.0

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def tally_clause(self, index: cython.size_t, weight: cython.double) -> cython.void:
        literals: Lits = self.residual.clause(index)
        for position in range(self.residual.width(index)):
            self.tally[literals[position]] += weight

    @cython.final
    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def tally_all(self) -> cython.void:
        """Make the tally h."""
        self.clear_tally()
        for index in range(self.residual.total_width()):
            self.tally[self.residual.literals[index]] += 1

    @cython.final
    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def tally_width(self, width: cython.uint) -> cython.void:
        """Make the tally h_k, for k = `width`."""
        self.clear_tally()
        for index in range(self.residual.count):
            if self.residual.width(index) == width:
                self.tally_clause(index, 1)

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def offer(self, lit: Lit, score: cython.double) -> cython.void:
        """Keep the literal of the greatest score in `best`."""
        if (
            self.best == INVALID
            or score > self.best_score
            or (score == self.best_score and self.place(lit) < self.place(self.best))
        ):
            self.best = lit
            self.best_score = score

    @cython.final
    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def top_literal(self) -> Lit:
        for lit in range(2 * self.trail.variables()):
            self.offer(lit, self.tally[lit])
        return self.best

    @cython.final
    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def top_variable(self) -> Lit:
        """The positive literal of the variable whose two tallies have the greatest sum."""
        for var in range(self.trail.variables()):
            self.offer(positive(var), self.tally[positive(var)] + self.tally[negate(positive(var))])
        return self.best

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def commoner_sign(self, lit: Lit) -> Lit:
        return lit if self.tally[lit] >= self.tally[negate(lit)] else negate(lit)
