"""Blocked clauses: those whose resolvents on one of their literals are all tautologies.

Follows Järvisalo, Biere and Heule, "Blocked Clause Elimination", TACAS 2010.
"""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ..core.literals import INVALID, Count, Done, Lit, negate, variable_of
    from ..search.arena import Clause, literals_of
    from ..search.clauses import mark_literals
    from ..search.state import Search
    from .base import Pass, is_exhausted, may_remove
    from .occurrences import Occurrences, occurrence
    from .removal import open_entry
    from .techniques import BLOCKED


@cython.final
@cython.cclass
class BlockedClauses(Pass):
    lists: Occurrences
    pending: vector[Lit]
    is_pending: vector[cython.uchar]

    def __init__(self) -> None:
        self.lists = Occurrences()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def run(self, s: Search) -> cython.bint:
        if not self.lists.connect(s, INVALID):
            return False
        before: Count = s.irredundant_clauses()
        literals: cython.uint = 2 * s.variables
        self.is_pending.resize(literals, 0)
        for offset in range(literals):
            self._enqueue(s, (s.techniques[BLOCKED].cursor + offset) % literals)
        head: cython.size_t = 0
        while head < self.pending.size() and not is_exhausted(s):
            lit: Lit = self.pending[head]
            head += 1
            s.techniques[BLOCKED].cursor = lit + 1
            self.is_pending[lit] = 0
            self._remove_blocked_on(s, lit)
        return s.irredundant_clauses() < before

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _enqueue(self, s: Search, lit: Lit) -> Done:
        if not self.is_pending[lit] and may_remove(s, variable_of(lit)):
            self.is_pending[lit] = 1
            self.pending.push_back(lit)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _remove_blocked_on(self, s: Search, lit: Lit) -> Done:
        self.lists.flush(s, negate(lit))
        for index in range(self.lists.flush(s, lit)):
            clause: Clause = occurrence(s, lit, index)
            if is_exhausted(s):
                break
            if _is_blocked(s, clause, lit):
                open_entry(s, cython.address(lit), 1)
                self.lists.stack(s, clause)
                for slot in range(clause.size):
                    self._enqueue(s, negate(literals_of(clause)[slot]))


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _is_blocked(s: Search, clause: Clause, lit: Lit) -> cython.bint:
    mark_literals(s, literals_of(clause), clause.size, 1)
    s.marks[lit] = 0
    blocked: cython.bint = True
    for index in range(s.watches.count(negate(lit))):
        other: Clause = occurrence(s, negate(lit), index)
        s.counters.ticks += 1
        blocked = False
        for slot in range(other.size):
            blocked |= s.marks[negate(literals_of(other)[slot])]
        if not blocked:
            break
    mark_literals(s, literals_of(clause), clause.size, 0)
    return blocked
