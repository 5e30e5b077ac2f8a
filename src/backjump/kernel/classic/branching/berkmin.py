"""BerkMin's heuristic: satisfy the newest learned clause that is not yet satisfied.

It takes that clause's free literal of the highest count, or without such a clause the free
literal of the highest count of all. Analysis counts the literals of every clause that it
resolves, and at an interval of conflicts all counts are divided.

Follows Goldberg and Novikov, "BerkMin: A Fast and Robust SAT-Solver", DATE 2002.
"""

import cython

if not cython.compiled:
    from ...core.literals import INVALID, Count, Done, Lit
    from ..clauses import GARBAGE, Clause, Lits
    from ..derivation import Derivation
    from ..workspace import Workspace
    from .ranking import LiteralRanking


@cython.final
@cython.cclass
class Berkmin(LiteralRanking):
    interval: Count
    divisor: cython.double
    satisfied: cython.size_t  # how many of the newest clauses are known to be satisfied

    def __init__(self, workspace: Workspace, interval: int, divisor: float) -> None:
        super().__init__(workspace)
        self.interval = interval
        self.divisor = divisor

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def note_conflict(self, derivation: Derivation) -> Done:
        clause: Clause
        for clause in derivation.resolved:
            self._count(self.clauses.literals(clause), self.clauses.size(clause))
        if derivation.resolved.empty():  # DPLL resolves nothing, and has only its lemma to count
            self._count(derivation.clause.data(), derivation.clause.size())
        if self.workspace.conflicts % self.interval == 0:
            self.heap.rescale(1 / self.divisor)
            self.workspace.ticks += self.trail.variables() // 4

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def pick(self) -> Lit:
        while self.satisfied < self.clauses.learned.size():
            clause: Clause = self.clauses.learned[self.clauses.learned.size() - 1 - self.satisfied]
            if self.clauses.kind(clause) != GARBAGE:
                self.workspace.ticks += 1
                if not self.workspace.is_satisfied(clause):
                    return self._best_of(clause)
            self.satisfied += 1
        return LiteralRanking.pick(self)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def release(self, literals: Lits, size: cython.uint) -> cython.void:
        LiteralRanking.release(self, literals, size)
        self.satisfied = 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _count(self, literals: Lits, size: cython.size_t) -> cython.void:
        for index in range(size):
            self.heap.update(literals[index], self.heap.scores[literals[index]] + 1)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _best_of(self, clause: Clause) -> Lit:
        best: Lit = INVALID
        literals: Lits = self.clauses.literals(clause)
        for index in range(self.clauses.size(clause)):
            lit: Lit = literals[index]
            if self.trail.is_free(lit) and (
                best == INVALID or self.heap.scores[lit] > self.heap.scores[best]
            ):
                best = lit
        return best
