"""Removes redundancy that can hide a symmetry, such as extra constraints on some objects only.

Two literals are twins if their clauses are the same but for themselves. Setting both to their
conjunction keeps every model a model, so they can be merged. A clause is blocked if all its
resolvents on one literal are tautologies. Neither step keeps the models, so the stripped formula
serves only to refute.

Blocked clauses follow Järvisalo, Biere and Heule, "Blocked Clause Elimination", TACAS 2010.
"""

import cython
from cython.cimports.libcpp.pair import pair
from cython.cimports.libcpp.unordered_map import unordered_map
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ...core.literals import Done, negate, variable_of
    from ...core.random import mix_bits
    from ..clauses import Clauses
    from ..containers import NONE, Lists
    from ..meter import Meter

_MOST_RESOLVENTS = cython.declare(cython.const[cython.int], 4)


@cython.final
@cython.cclass
class Stripper:
    meter: Meter
    clauses: Clauses
    substitutes: vector[cython.int]  # by literal
    blocked: vector[cython.uchar]  # by clause
    marks: vector[cython.int]  # by literal: the last clause that was seen to hold it
    old: Lists

    def __init__(self, clauses: Clauses) -> None:
        self.meter = clauses.meter
        self.clauses = clauses
        self.old = Lists()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def run(self) -> cython.bint:
        """Whether anything was removed."""
        self.clauses.fix_pure_literals()
        count = self.clauses.lists.count()
        self.blocked.resize(count, False)
        self._find_twins()
        self._find_blocked()
        self._rewrite()
        return self.clauses.lists.count() < count and not self.clauses.contradictory

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _find_twins(self) -> Done:
        signatures = vector[cython.ulonglong](self.clauses.literals(), 0)
        for clause in range(self.clauses.lists.count()):
            code: cython.ulonglong = 0
            for lit in self.clauses.lists.at(clause)[: self.clauses.lists.size(clause)]:
                code += mix_bits(lit + 1)
            for lit in self.clauses.lists.at(clause)[: self.clauses.lists.size(clause)]:
                signatures[lit] += mix_bits(code - mix_bits(lit + 1))
        self.meter.spend(self.clauses.lists.items.size() + 4 * signatures.size())
        for lit in range(self.clauses.literals()):
            self.substitutes.push_back(lit)
        firsts = unordered_map[cython.ulonglong, cython.int]()
        merged = vector[cython.int](self.clauses.variables(), NONE)  # the literal that took part
        for lit in range(self.clauses.literals()):
            if not firsts.count(signatures[lit]):
                firsts.insert(pair[cython.ulonglong, cython.int](signatures[lit], lit))
                continue
            twin = firsts[signatures[lit]]
            free: cython.bint = merged[variable_of(lit)] == NONE
            if free and merged[variable_of(twin)] != twin ^ 1 and self._are_twins(lit, twin):
                merged[variable_of(lit)], merged[variable_of(twin)] = lit, twin
                self.substitutes[lit], self.substitutes[negate(lit)] = twin, negate(twin)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _are_twins(self, lit: cython.int, twin: cython.int) -> cython.bint:
        count = self.clauses.occurrences.size(lit)
        if not count or count != self.clauses.occurrences.size(twin) or lit == twin ^ 1:
            return False
        for clause in self.clauses.occurrences.at(lit)[:count]:
            self.clauses.scratch.clear()
            for other in self.clauses.lists.at(clause)[: self.clauses.lists.size(clause)]:
                self.clauses.scratch.push_back(twin if other == lit else other)
            if self.clauses.find_scratch() == NONE:
                return False
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _find_blocked(self) -> Done:
        """One pass over the formula as it is, so that the outcome does not depend on any order."""
        self.marks.resize(self.clauses.literals(), NONE)
        for clause in range(self.clauses.lists.count()):
            size = self.clauses.lists.size(clause)
            if self.meter.spend(size):
                break
            for lit in self.clauses.lists.at(clause)[:size]:
                self.marks[lit] = clause
            for lit in self.clauses.lists.at(clause)[:size]:
                if self._blocks(lit, clause):
                    self.blocked[clause] = True
                    break

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _blocks(self, lit: cython.int, clause: cython.int) -> cython.bint:
        count = self.clauses.occurrences.size(negate(lit))
        if count > _MOST_RESOLVENTS:
            return False
        for partner in self.clauses.occurrences.at(negate(lit))[:count]:
            clashes: cython.int = 0
            self.meter.spend(1 + self.clauses.lists.size(partner) // 8)
            for other in self.clauses.lists.at(partner)[: self.clauses.lists.size(partner)]:
                clashes += self.marks[negate(other)] == clause
            if clashes < 2:
                return False
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _rewrite(self) -> Done:
        self.old.items.swap(self.clauses.lists.items)
        self.old.starts.swap(self.clauses.lists.starts)
        for clause in range(self.old.count()):
            if not self.blocked[clause]:
                self.clauses.scratch.clear()
                for lit in self.old.at(clause)[: self.old.size(clause)]:
                    self.clauses.scratch.push_back(self.substitutes[lit])
                self.clauses.store_scratch()
        self.clauses.simplify()
