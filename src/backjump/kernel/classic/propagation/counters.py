"""Counters: each clause counts its free literals and records which literal satisfied it.

An assignment visits every clause of both its literals, and undoing it visits them again.

Invariant: as far as the trail is propagated, a clause's `first` word is the number of its
literals that are not false, and its `second` word is the true literal of the lowest level, or
INVALID. So while nothing satisfies a clause, `first` counts its free literals.

Follows Crawford and Auton, "Experimental Results on the Crossover Point in Satisfiability
Problems", AAAI 1993.
"""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ...core.literals import INVALID, Done, Lit, negate
    from ..clauses import GARBAGE, NO_CLAUSE, Clause, Lits
    from .base import Propagation


@cython.final
@cython.cclass
class Counters(Propagation):
    occurrences: vector[vector[Clause]]  # by literal
    counted: vector[cython.uchar]  # by literal: it is true, and the counters know

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def grow(self, variables: cython.uint) -> Done:
        self.occurrences.resize(2 * variables)
        self.counted.resize(2 * variables, False)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def attach(self, clause: Clause) -> Done:
        literals: Lits = self.clauses.literals(clause)
        not_false: cython.uint = 0
        satisfier: Lit = INVALID
        for index in range(self.clauses.size(clause)):
            lit: Lit = literals[index]
            self.occurrences[lit].push_back(clause)
            not_false += not self.counted[negate(lit)]
            if self.counted[lit] and (
                satisfier == INVALID or self.trail.level_of(lit) < self.trail.level_of(satisfier)
            ):
                satisfier = lit
        self.clauses.header(clause).first = not_false
        self.clauses.header(clause).second = satisfier

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def propagate(self, end: cython.uint) -> Clause:
        conflict: Clause = NO_CLAUSE
        while not conflict and self.trail.propagated < min(end, self.trail.size):
            conflict = self._count(self.trail.literals[self.trail.propagated])
            self.trail.propagated += 1
        return conflict

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _count(self, lit: Lit) -> Clause:
        """Even after a conflict it visits every clause, or `undo` would take back too much."""
        clause: Clause
        conflict: Clause = NO_CLAUSE
        self.counted[lit] = True
        for clause in self.occurrences[lit]:
            if self.clauses.header(clause).second == INVALID:
                self.clauses.header(clause).second = lit
        for clause in self.occurrences[negate(lit)]:
            header = self.clauses.header(clause)
            header.first -= 1
            if header.first <= 1 and header.second == INVALID and not conflict:
                conflict = self._force(clause)
        self.workspace.ticks += self.occurrences[lit].size() + self.occurrences[negate(lit)].size()
        return conflict

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _force(self, clause: Clause) -> Clause:
        """Make the last literal of a clause true. Returns the clause if it has none left."""
        if self.clauses.kind(clause) == GARBAGE:
            return NO_CLAUSE
        literals: Lits = self.clauses.literals(clause)
        for index in range(self.clauses.size(clause)):
            if self.trail.is_free(literals[index]):
                self.trail.assign(literals[index], clause)
            if self.trail.is_true(literals[index]):
                return NO_CLAUSE
        return clause

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def undo(self, start: cython.uint) -> cython.void:
        clause: Clause
        for index in range(start, self.trail.propagated):
            lit: Lit = self.trail.literals[index]
            self.counted[lit] = False
            for clause in self.occurrences[lit]:
                if self.clauses.header(clause).second == lit:
                    self.clauses.header(clause).second = INVALID
            for clause in self.occurrences[negate(lit)]:
                self.clauses.header(clause).first += 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def follow_clauses(self) -> Done:
        for lit in range(self.occurrences.size()):
            self.clauses.follow(cython.address(self.occurrences[lit]))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def marks(self, clause: Clause) -> cython.ulonglong:
        """The counter, and the satisfying literal's name or 0."""
        satisfier: Lit = self.clauses.header(clause).second
        name: cython.int = 0 if satisfier == INVALID else self.workspace.numbering.name(satisfier)
        return self.pair_of(self.clauses.header(clause).first, name)
