"""Pure literals: the clauses of a literal whose negation occurs nowhere can all be satisfied.

The literal is not fixed, since a later clause may hold its negation.
"""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ..core.literals import INVALID, Done, Lit, negate, variable_of
    from ..search.arena import Clause, literals_of
    from ..search.state import Search
    from ..search.variables import remove_variable
    from .base import Pass, is_halted, may_remove
    from .occurrences import Occurrences, occurrence
    from .removal import forget_removed_variables


@cython.final
@cython.cclass
class PureLiterals(Pass):
    lists: Occurrences
    pending: vector[Lit]

    def __init__(self) -> None:
        self.lists = Occurrences()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def run(self, s: Search) -> cython.bint:
        if not self.lists.connect(s, INVALID):
            return False
        removed: cython.uint = s.removed
        for first in range(2 * s.variables):
            self.pending.push_back(first)
            while not self.pending.empty() and not is_halted(s):
                lit: Lit = self.pending.back()
                self.pending.pop_back()
                if may_remove(s, variable_of(lit)) and not self.lists.counts[negate(lit)]:
                    self._satisfy(s, lit)
        forget_removed_variables(s)
        return s.removed > removed

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _satisfy(self, s: Search, lit: Lit) -> Done:
        for index in range(self.lists.flush(s, lit)):
            clause: Clause = occurrence(s, lit, index)
            s.counters.ticks += 1
            for slot in range(clause.size):
                self.pending.push_back(negate(literals_of(clause)[slot]))
        self.lists.stack_all(s, lit)
        remove_variable(s, variable_of(lit))
