"""Recovers at-most-k constraints that are written as a clause for every k + 1 literals.

A clause grows by a literal if every subset of the clause's size is then a clause as well.
Clauses of three or more literals that no such constraint absorbs are kept as they are.
"""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ...core.literals import Done, variable_of
    from ..clauses import Clauses
    from ..containers import NONE, copy_items
    from ..meter import Meter
    from .constraints import Constraints

_WIDEST_BINOMIAL_CLAUSE = cython.declare(cython.const[cython.int], 12)


@cython.final
@cython.cclass
class BinomialFinder:
    meter: Meter
    clauses: Clauses
    found: Constraints
    absorbed: vector[cython.uchar]  # by clause
    members: vector[cython.int]
    subset: vector[cython.int]
    witnesses: vector[cython.int]  # the clauses that admit the literal on trial

    def __init__(self, clauses: Clauses, found: Constraints) -> None:
        self.meter = clauses.meter
        self.clauses = clauses
        self.found = found

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def run(self) -> Done:
        self.absorbed.resize(self.clauses.lists.count(), False)
        for clause in range(self.clauses.lists.count()):
            width = self.clauses.lists.size(clause)
            if width < 3 or self.absorbed[clause]:
                continue
            self.members.clear()
            for lit in self.clauses.lists.at(clause)[:width]:
                self.members.push_back(lit)
            if width <= _WIDEST_BINOMIAL_CLAUSE and not self.meter.spend(width):
                self._grow(width)
            size: cython.int = self.members.size()
            self.found.add(self.members.data(), size, size - width + 1)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _grow(self, width: cython.int) -> Done:
        """Each new literal shares a clause with the rarest member, and is the only stranger."""
        rarest = self.members[0]
        for lit in self.members:
            if self.clauses.occurrences.size(lit) < self.clauses.occurrences.size(rarest):
                rarest = lit
        count = self.clauses.occurrences.size(rarest)
        if count < width:
            return 0
        for other in self.clauses.occurrences.at(rarest)[:count]:
            if self.meter.spend(1):
                break
            lit = self._only_stranger(other) if self.clauses.lists.size(other) == width else NONE
            if lit != NONE:
                self.subset.clear()
                self.subset.resize(1, lit)
                self.witnesses.clear()
                if self._all_subsets_are_clauses(0, width):
                    self.members.push_back(lit)
                    for witness in self.witnesses:
                        self.absorbed[witness] = True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _only_stranger(self, clause: cython.int) -> cython.int:
        stranger: cython.int = NONE
        for lit in self.clauses.lists.at(clause)[: self.clauses.lists.size(clause)]:
            known: cython.bint = False
            for member in self.members:
                if variable_of(member) == variable_of(lit):
                    if member != lit:
                        return NONE
                    known = True
            if not known:
                if stranger != NONE:
                    return NONE
                stranger = lit
        return stranger

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _all_subsets_are_clauses(self, start: cython.int, width: cython.int) -> cython.bint:
        """Whether all ways to fill `subset` from `members[start:]` give a clause."""
        missing: cython.int = width - self.subset.size()
        if missing == 0:
            copy_items(cython.address(self.clauses.scratch), cython.address(self.subset))
            self.witnesses.push_back(self.clauses.find_scratch())
            return self.witnesses.back() != NONE and not self.meter.exhausted()
        for index in range(start, cython.cast(cython.int, self.members.size()) - missing + 1):
            self.subset.push_back(self.members[index])
            if not self._all_subsets_are_clauses(index + 1, width):
                return False
            self.subset.pop_back()
        return True
