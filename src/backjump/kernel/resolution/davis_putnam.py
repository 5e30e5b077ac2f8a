"""Davis–Putnam: replace all clauses on one variable by their resolvents, until none is left.

The variable of a unit clause goes first, then that of a pure literal, then the one with the fewest
pairs to resolve. It suits formulas of small width, such as chains, however long they are.

Follows Davis and Putnam, "A Computing Procedure for Quantification Theory", JACM 1960.
"""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ...engines.interface import Setup
    from ..core.heap import Heap
    from ..core.literals import INVALID, Done, Lit, Var, negate, positive, variable_of
    from ..standalone.problem import Problem
    from .method import Resolution


@cython.final
@cython.cclass
class DavisPutnam(Resolution):
    holding: vector[vector[cython.uint]]  # by literal; with removed clauses
    counts: vector[cython.uint]  # by literal; without them
    removed: vector[cython.uchar]  # by clause
    units: vector[cython.uint]  # by literal: its unit clause, or INVALID
    agenda: Heap
    eliminated: cython.uint

    def __init__(self, problem: Problem, setup: "Setup") -> None:
        Resolution.__init__(self, problem, setup)
        self.holding.resize(problem.num_literals())
        self.counts.resize(problem.num_literals())
        self.units.resize(problem.num_literals(), INVALID)
        self.agenda = Heap()
        self.agenda.resize(problem.num_variables())
        var: Var
        for var in range(problem.num_variables()):
            self.agenda.push(var)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def file(self, clause: cython.uint) -> Done:
        lits: cython.p_uint = self.clause(clause)
        self.removed.push_back(False)
        if self.width(clause) == 1:
            self.units[lits[0]] = clause
        for index in range(self.width(clause)):
            self.holding[lits[index]].push_back(clause)
            self.counts[lits[index]] += 1
            self._reschedule(lits[index])

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def choose_pairs(self) -> cython.bint:
        if self.agenda.empty():
            return False
        var: Var = self.agenda.pop()
        self.ranks[var] = self.eliminated
        self.eliminated += 1
        self.pivot = positive(var) | (self.units[positive(var)] == INVALID)
        unit: cython.uint = self.units[self.pivot]
        self._remove_all(self.pivot, unit == INVALID)
        self._remove_all(negate(self.pivot), True)
        if unit == INVALID:
            self.decisions += 1
        else:
            self.with_pivot.push_back(unit)
            self.propagations += 1
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _remove_all(self, lit: Lit, resolve: cython.bint) -> Done:
        clauses = vector[cython.uint]()
        clauses.swap(self.holding[lit])
        clause: cython.uint
        for clause in clauses:
            if self.removed[clause]:
                continue
            self.removed[clause] = True
            lits: cython.p_uint = self.clause(clause)
            for index in range(self.width(clause)):
                self.counts[lits[index]] -= 1
                self._reschedule(lits[index])
            self.spend(self.width(clause))
            if resolve:
                self.line_up(clause, lit)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def _reschedule(self, lit: Lit) -> cython.void:
        pairs: cython.double = self.counts[lit]
        pairs *= self.counts[negate(lit)]
        has_unit: cython.bint = self.units[lit] != INVALID or self.units[negate(lit)] != INVALID
        self.agenda.update(variable_of(lit), 1 if has_unit else -pairs)
