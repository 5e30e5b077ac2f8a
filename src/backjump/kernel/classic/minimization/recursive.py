"""Recursive minimisation: drop a literal if every path back through reasons meets the clause.

The search is depth-first and remembers its verdicts, so it explores a variable once a conflict.
A path fails at a decision, and at a level of which the clause has no literal, since it would go
on to that level's decision.

Follows Sörensson and Biere, "Minimizing Learned Clauses", SAT 2009.
"""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ...core.intrinsics import Struct as Descent
    from ...core.literals import Lit, negate, variable_of
    from ..clauses import NO_CLAUSE, Clause, Lits
    from .base import IMPLIED, NOT_IMPLIED, Minimization

if cython.compiled:
    # A false literal on the current path, and how many literals of its reason are explored.
    Descent = cython.struct(lit=Lit, explored=cython.uint)


@cython.final
@cython.cclass
class RecursiveMinimization(Minimization):
    path: vector[Descent]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def is_redundant(self, lit: Lit) -> cython.bint:
        self.path.clear()
        explored: cython.uint = 0
        while True:
            reason: Clause = self.trail.reason_of(lit)
            literals: Lits = self.clauses.literals(reason)
            size: cython.uint = self.clauses.size(reason)
            while explored < size and (
                literals[explored] == negate(lit) or self.is_implied(literals[explored])
            ):
                explored += 1
            if explored < size:
                self.path.push_back(Descent(lit, explored + 1))
                lit, explored = literals[explored], 0
                if self._is_hopeless(lit):
                    break
            elif self.path.empty():
                return True
            else:
                self.judge(lit, IMPLIED)
                lit, explored = self.path.back().lit, self.path.back().explored
                self.path.pop_back()
        for index in range(1, self.path.size()):
            self.judge(self.path[index].lit, NOT_IMPLIED)
        return False

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def _is_hopeless(self, lit: Lit) -> cython.bint:
        return (
            self.verdicts[variable_of(lit)] == NOT_IMPLIED
            or self.trail.reason_of(lit) == NO_CLAUSE
            or not self.levels & self.level_bit(lit)
        )
