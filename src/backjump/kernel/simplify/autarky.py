"""Autarkies: a partial assignment that satisfies every clause that it touches.

The largest one within the saved phases is found by unassigning the variables of each clause that
is touched but not satisfied. Local search first improves the phases.

Follows Kiesl, Heule and Biere, "Truth Assignments as Conditional Autarkies", ATVA 2019.
"""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ..core.literals import INVALID, Done, Lit, negate, positive, variable_of
    from ..search.arena import Clause, Lits, literals_of
    from ..search.state import Search
    from ..search.variables import remove_variable
    from ..search.walk import walk
    from .base import Pass, is_halted, may_remove, need_watches
    from .occurrences import Occurrences, occurrence
    from .removal import forget_removed_variables, open_entry


@cython.final
@cython.cclass
class Autarky(Pass):
    lists: Occurrences
    chosen: vector[cython.uchar]  # by literal
    dropped: vector[Lit]

    def __init__(self) -> None:
        self.lists = Occurrences()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def run(self, s: Search) -> cython.bint:
        if not need_watches(s):
            return False
        s.probing = False  # the walk decides, and saves its phases
        walk(s)
        if not self.lists.connect(s, INVALID):
            return False
        self.chosen.resize(2 * s.variables, 0)
        for var in range(s.variables):
            self.chosen[positive(var) | (s.phases[var].saved < 0)] = may_remove(s, var)
        for lit in range(2 * s.variables):
            if self.chosen[lit]:
                self._check_clauses(s, negate(lit))
            while not self.dropped.empty() and not is_halted(s):
                lost: Lit = self.dropped.back()
                self.dropped.pop_back()
                self._check_clauses(s, lost)
            if is_halted(s):
                return False
        return self._remove_satisfied(s)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _check_clauses(self, s: Search, lit: Lit) -> Done:
        for index in range(self.lists.flush(s, lit)):
            clause: Clause = occurrence(s, lit, index)
            lits: Lits = literals_of(clause)
            s.counters.ticks += 1
            slot: cython.uint = 0
            while slot < clause.size and not self.chosen[lits[slot]]:
                slot += 1
            if slot < clause.size:
                continue
            for slot in range(clause.size):
                if self.chosen[negate(lits[slot])]:
                    self.chosen[negate(lits[slot])] = 0
                    self.dropped.push_back(negate(lits[slot]))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _remove_satisfied(self, s: Search) -> cython.bint:
        s.clause.clear()
        for lit in range(2 * s.variables):
            if self.chosen[lit]:
                s.clause.push_back(lit)
        if s.clause.empty():
            return False
        open_entry(s, s.clause.data(), cython.cast(cython.uint, s.clause.size()))
        for witness in s.clause:
            for index in range(self.lists.flush(s, witness)):
                self.lists.stack(s, occurrence(s, witness, index))
            remove_variable(s, variable_of(witness))
        forget_removed_variables(s)
        return True
