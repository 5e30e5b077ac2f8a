"""Relevance-bounded learning: delete a clause once more than a few of its literals are free.

Such a clause is far from unit, so the search has left the region where it helps.

Only backtracking frees literals, so each clause waits at the level that must be undone before it
can have too many. It is looked at only then, and is deleted or waits at another level.

Follows Bayardo and Schrag, "Using CSP Look-Back Techniques to Solve Real-World SAT Instances",
AAAI 1997.
"""

import cython
from cython.cimports.libcpp.algorithm import nth_element
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ...core.literals import Done
    from ..clauses import LEARNED, Clause, Lits
    from ..workspace import Workspace
    from .base import Deletion


@cython.cclass
class RelevanceDeletion(Deletion):
    most_free: cython.uint
    keep_width: cython.uint  # clauses up to this width are spared
    waiting: vector[vector[Clause]]  # by level
    due: vector[Clause]
    levels: vector[cython.uint]

    def __init__(self, workspace: Workspace, relevance: int) -> None:
        super().__init__(workspace)
        self.most_free = relevance

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def note_learned(self, clause: Clause) -> Done:
        if self.clauses.size(clause) > max(self.keep_width, self.most_free):
            self.due.push_back(clause)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def reduce(self, restarted: cython.bint) -> Done:
        clause: Clause
        while self.waiting.size() > self.trail.level + 1:
            self.due.insert(self.due.end(), self.waiting.back().begin(), self.waiting.back().end())
            self.waiting.pop_back()
        for clause in self.due:
            if self.clauses.kind(clause) == LEARNED:
                self._delete_or_postpone(clause)
        self.due.clear()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _delete_or_postpone(self, clause: Clause) -> Done:
        """A reason has no free literal, so it is safe."""
        literals: Lits = self.clauses.literals(clause)
        size: cython.uint = self.clauses.size(clause)
        self.levels.clear()
        for index in range(size):
            if not self.trail.is_free(literals[index]):
                self.levels.push_back(self.trail.level_of(literals[index]))
        self.workspace.ticks += 1 + size // 4
        needed: cython.uint = size - self.most_free  # this many must be assigned for it to stay
        if self.levels.size() < needed:
            self.workspace.delete(clause)
            return 0
        nth_element(self.levels.begin(), self.levels.begin() + (needed - 1), self.levels.end())
        level: cython.uint = self.levels[needed - 1]
        if self.waiting.size() <= level:
            self.waiting.resize(level + 1)
        self.waiting[level].push_back(clause)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def follow_clauses(self) -> Done:
        self.clauses.follow(cython.address(self.due))
        for level in range(self.waiting.size()):
            self.clauses.follow(cython.address(self.waiting[level]))
