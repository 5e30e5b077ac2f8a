"""The bases of the heuristics that keep a priority queue, of variables or of literals.

Invariant: all that is free is queued. What is assigned leaves the queue only when it comes to
the top, so propagation pays nothing.
"""

import cython

if not cython.compiled:
    from ...core.heap import Heap
    from ...core.literals import INVALID, Done, Lit, Var, negate, positive, variable_of
    from ..clauses import Lits
    from ..workspace import Workspace
    from .base import Heuristic


@cython.cclass
class VariableRanking(Heuristic):
    """Picks the free variable of the greatest score, false first."""

    heap: Heap

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.heap = Heap()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def first_score(self, var: Var) -> cython.double:
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def grow(self, variables: cython.uint) -> Done:
        known: cython.uint = cython.cast(cython.uint, self.heap.scores.size())
        self.heap.resize(variables)
        for var in range(known, variables):
            self.heap.update(var, self.first_score(var))
            self.heap.push(var)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def pick(self) -> Lit:
        if self.trail.size == self.trail.variables():
            return INVALID
        while not self.trail.is_free(positive(self.heap.top())):
            self.heap.pop()
        return negate(positive(self.heap.top()))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def release(self, literals: Lits, size: cython.uint) -> cython.void:
        for index in range(size):
            self.heap.push(variable_of(literals[index]))


@cython.cclass
class LiteralRanking(Heuristic):
    """Picks the free literal of the greatest score."""

    heap: Heap

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.heap = Heap()
        self.learns = True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def grow(self, variables: cython.uint) -> Done:
        known: cython.uint = cython.cast(cython.uint, self.heap.scores.size())
        self.heap.resize(2 * variables)
        for lit in range(known, 2 * variables):
            self.heap.push(lit)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def pick(self) -> Lit:
        if self.trail.size == self.trail.variables():
            return INVALID
        while not self.trail.is_free(self.heap.top()):
            self.heap.pop()
        return self.heap.top()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def release(self, literals: Lits, size: cython.uint) -> cython.void:
        for index in range(size):
            self.heap.push(literals[index])
            self.heap.push(negate(literals[index]))
