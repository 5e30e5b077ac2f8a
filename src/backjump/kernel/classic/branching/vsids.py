"""Chaff's variable state independent decaying sum: the literal of recent learned clauses.

A literal's score starts as the number of its clauses. Learned clauses are counted apart, and at
an interval of decisions each score decays and takes in that count. Ties fall at random.

Follows Moskewicz, Madigan, Zhao, Zhang and Malik, "Chaff: Engineering an Efficient SAT Solver",
DAC 2001.
"""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ...core.literals import Count, Done, Lit
    from ..clauses import Lits
    from ..derivation import Derivation
    from ..workspace import Workspace
    from .ranking import LiteralRanking

_TIE_BREAKING_NOISE = cython.declare(cython.const[cython.double], 1e-9)


@cython.final
@cython.cclass
class Vsids(LiteralRanking):
    interval: Count
    decay: cython.double
    decisions: Count  # since the last decay
    scores: vector[cython.double]  # by literal; the heap has them with noise
    recent: vector[cython.uint]  # by literal: its learned clauses since the last decay

    def __init__(self, workspace: Workspace, interval: int, decay: float) -> None:
        super().__init__(workspace)
        self.interval = interval
        self.decay = decay

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def grow(self, variables: cython.uint) -> Done:
        LiteralRanking.grow(self, variables)
        self.scores.resize(2 * variables, 0)
        self.recent.resize(2 * variables, 0)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def note_input(self, literals: Lits, size: cython.uint) -> cython.void:
        for index in range(size):
            self._set_score(literals[index], self.scores[literals[index]] + 1)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def note_conflict(self, derivation: Derivation) -> Done:
        lit: Lit
        for lit in derivation.clause:
            self.recent[lit] += 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def pick(self) -> Lit:
        if self.decisions == self.interval:
            self.decisions = 0
            for lit in range(2 * self.trail.variables()):
                self._set_score(lit, self.scores[lit] * self.decay + self.recent[lit])
                self.recent[lit] = 0
            self.workspace.ticks += self.trail.variables()
        self.decisions += 1
        return LiteralRanking.pick(self)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def _set_score(self, lit: Lit, score: cython.double) -> cython.void:
        self.scores[lit] = score
        self.heap.update(lit, score * (1 + _TIE_BREAKING_NOISE * self.workspace.random.fraction()))
