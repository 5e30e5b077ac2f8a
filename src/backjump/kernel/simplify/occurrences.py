"""Occurrence lists of the irredundant clauses of a detached formula.

The lists are those of `s.watches`. They may hold deleted clauses until they are flushed; `counts`
is exact for unassigned literals. In the blocker's place is a key of the clause as it was when
listed: BINARY with the other literal, or what `long_key` gives.
"""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ..core.literals import INVALID, Done, Lit, negate
    from ..search.arena import BINARY, FIRST_CLAUSE, GARBAGE, Clause, Lits, Ref, literals_of
    from ..search.attach import clean_detached
    from ..search.clauses import clean_clause, delete_clause, store_clause
    from ..search.proof import prove
    from ..search.state import Search
    from ..search.trail import learn_unit
    from ..search.watches import WatchList
    from .base import is_irredundant, need_detached
    from .removal import open_entry, stack_clause


KEY_SIZE_BITS = cython.declare(cython.const[cython.uint], 0xF0000000)


@cython.final
@cython.cclass
class Occurrences:
    counts: vector[cython.uint]
    propagated: cython.uint

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def connect(self, s: Search, longest: cython.uint) -> cython.bint:
        """List the clauses of up to `longest` literals. False if stopped or refuted."""
        if not need_detached(s):
            return False
        self.propagated = s.trail_size
        clean_detached(s)
        self.counts.clear()
        self.counts.resize(2 * s.variables, 0)
        if not self._size_lists(s, longest):
            return False
        ref: Ref = FIRST_CLAUSE
        while ref != s.arena.end:
            clause: Clause = s.arena.at(ref)
            if s.control.should_stop(4):
                return False
            if is_irredundant(clause) and clause.size <= longest:
                _enlist_everywhere(s, ref)
            ref = s.arena.after(ref)
        return self.propagate(s)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _size_lists(self, s: Search, longest: cython.uint) -> cython.bint:
        ref: Ref = FIRST_CLAUSE
        while ref != s.arena.end:
            clause: Clause = s.arena.at(ref)
            if s.control.should_stop(2):
                return False
            if is_irredundant(clause) and clause.size <= longest:
                self._count(clause, 1)
            ref = s.arena.after(ref)
        for lit in range(2 * s.variables):
            s.watches.spans[lit].capacity = self.counts[lit]
        s.watches.lay_out()
        return True

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def _count(self, clause: Clause, change: cython.int) -> cython.void:
        for index in range(clause.size):
            self.counts[literals_of(clause)[index]] += change

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def add(self, s: Search, lits: Lits, size: cython.uint) -> Done:
        """Add a clause that follows by unit propagation, or is RAT on its first literal."""
        if size == 1:
            return learn_unit(s, lits[0])
        prove(s, lits, size)
        ref: Ref = store_clause(s, lits, size, False, 0)
        self._count(s.arena.at(ref), 1)
        _enlist_everywhere(s, ref)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def delete(self, s: Search, clause: Clause) -> Done:
        self._count(clause, -1)
        delete_clause(s, clause)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def stack(self, s: Search, clause: Clause) -> Done:
        self._count(clause, -1)
        stack_clause(s, clause)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def stack_all(self, s: Search, lit: Lit) -> Done:
        """Move the clauses of `lit` to the reconstruction stack, with `lit` as their witness."""
        if self.flush(s, lit):
            open_entry(s, cython.address(lit), 1)
            for index in range(s.watches.count(lit)):
                self.stack(s, occurrence(s, lit, index))
            s.watches.span(lit).size = 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def flush(self, s: Search, lit: Lit) -> cython.uint:
        """Drop the deleted clauses from a list, and return its length."""
        entries: WatchList = s.watches.of(lit)
        kept: cython.uint = 0
        if s.watches.count(lit) != self.counts[lit]:
            s.counters.ticks += s.watches.count(lit)
            for index in range(s.watches.count(lit)):
                entries[kept] = entries[index]
                kept += not s.arena.at(entries[index].ref).flags & GARBAGE
            s.watches.span(lit).size = kept
        return s.watches.count(lit)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def propagate(self, s: Search) -> cython.bint:
        """Clear the listed clauses of new units. False if the formula is refuted."""
        while self.propagated < s.trail_size and not s.refuted:
            lit: Lit = s.trail[self.propagated]
            self.propagated += 1
            self._clean_list(s, lit)
            self._clean_list(s, negate(lit))
        return not s.refuted

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _clean_list(self, s: Search, lit: Lit) -> Done:
        s.counters.ticks += s.watches.count(lit)
        for index in range(s.watches.count(lit)):
            clause: Clause = occurrence(s, lit, index)
            if not s.refuted and not clause.flags & GARBAGE and not clean_clause(s, clause):
                self._count(clause, -1)
        s.watches.span(lit).size = 0


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def occurrence(s: Search, lit: Lit, index: cython.uint) -> Clause:
    return s.arena.at(s.watches.of(lit)[index].ref)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def long_key(clause: Clause, left_out: Lit) -> cython.uint:
    """The size, and a hashed bit for each literal but one."""
    key: cython.uint = min(clause.size, 7) << 28
    for index in range(min(clause.size, 7)):
        lit: Lit = literals_of(clause)[index]
        hashed: cython.uint = lit * cython.cast(cython.uint, 0x9E3779B1)
        key |= cython.cast(cython.uint, lit != left_out) << (((hashed >> 16) * 28) >> 16)
    return key


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(-1, check=False)
def _enlist_everywhere(s: Search, ref: Ref) -> Done:
    clause: Clause = s.arena.at(ref)
    lits: Lits = literals_of(clause)
    key: cython.uint = long_key(clause, INVALID)
    for index in range(clause.size):
        s.watches.push(lits[index], BINARY | lits[1 - index] if clause.size == 2 else key, ref)
