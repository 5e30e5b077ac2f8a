"""Saturation: add all resolvents until none is new.

It takes up the shortest waiting clause, and resolves it on each of its literals with every clause
taken up before. It shows what resolution is, and suits only formulas of a few dozen variables.

Follows Robinson, "A Machine-Oriented Logic Based on the Resolution Principle", JACM 1965.
"""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ...engines.interface import Setup
    from ..core.literals import Done, negate
    from ..standalone.problem import Problem
    from .method import Resolution


@cython.final
@cython.cclass
class Saturation(Resolution):
    waiting: vector[vector[cython.uint]]  # by width
    shortest: cython.size_t  # no waiting clause is shorter
    taken_up: vector[vector[cython.uint]]  # by literal
    given: cython.uint
    literals_left: cython.uint  # of the given clause

    def __init__(self, problem: Problem, setup: "Setup") -> None:
        Resolution.__init__(self, problem, setup)
        self.taken_up.resize(problem.num_literals())

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def file(self, clause: cython.uint) -> Done:
        width: cython.size_t = self.width(clause)
        if width >= self.waiting.size():
            self.waiting.resize(width + 1)
        self.waiting[width].push_back(clause)
        self.shortest = min(self.shortest, width)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def choose_pairs(self) -> cython.bint:
        if self.literals_left == 0:
            return self._take_up()
        self.literals_left -= 1
        self.pivot = self.clause(self.given)[self.literals_left]
        self.with_pivot.push_back(self.given)
        for index in range(self.taken_up[negate(self.pivot)].size()):
            self.line_up(self.taken_up[negate(self.pivot)][index], negate(self.pivot))
        # Those now subsumed are gone for good.
        self.taken_up[negate(self.pivot)].assign(
            self.with_negation.begin(), self.with_negation.end()
        )
        self.taken_up[self.pivot].push_back(self.given)
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _take_up(self) -> cython.bint:
        while self.shortest < self.waiting.size() and self.waiting[self.shortest].empty():
            self.shortest += 1
        if self.shortest == self.waiting.size():
            return False
        self.given = self.waiting[self.shortest].back()
        self.waiting[self.shortest].pop_back()
        if not self.subsumed(self.clause(self.given), self.width(self.given)):
            self.literals_left = self.width(self.given)
        return True
