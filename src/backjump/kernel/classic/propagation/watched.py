"""Two watched literals: a clause is visited only when one of two chosen literals turns false.

The watches are the clause's first two literals. A visit looks for another literal that is not
false, circularly from where the last search ended, which is the clause's `first` word. If there
is none, the other watch is forced. Each watch carries a second literal of its clause, the blocker.
While that is true the clause is not even read, and that saves most of the cache misses.

Invariant: after propagation a watch is false only if the clause has a true literal of no higher
level. Backtracking cannot break this, so there is nothing to undo.

Follows Moskewicz, Madigan, Zhao, Zhang and Malik, "Chaff: Engineering an Efficient SAT Solver",
DAC 2001, and Gent, "Optimal Implementation of Watched Literals and More General Techniques",
JAIR 48, 2013.
"""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ...core.intrinsics import Struct as Watch
    from ...core.intrinsics import prefetch
    from ...core.literals import Count, Done, Lit, negate
    from ..clauses import GARBAGE, INPUT, NO_CLAUSE, Clause, Lits
    from .base import Propagation

if cython.compiled:
    Watch = cython.struct(blocker=Lit, clause=Clause)

# Set in `Watch.clause` for a binary input clause, whose blocker is all the rest of it. Such a
# clause is deleted only once it is satisfied for good, so it need never be read.
_BINARY = cython.declare(cython.const[Clause], 0x80000000)


@cython.final
@cython.cclass
class Watched(Propagation):
    watches: vector[vector[Watch]]  # by the watched literal

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def grow(self, variables: cython.uint) -> Done:
        self.watches.resize(2 * variables)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def attach(self, clause: Clause) -> Done:
        literals: Lits = self.clauses.literals(clause)
        self.clauses.header(clause).first = 2
        if self.clauses.size(clause) == 2 and self.clauses.kind(clause) == INPUT:
            clause |= _BINARY
        self.watches[literals[0]].push_back(Watch(literals[1], clause))
        self.watches[literals[1]].push_back(Watch(literals[0], clause))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def propagate(self, end: cython.uint) -> Clause:
        conflict: Clause = NO_CLAUSE
        while not conflict and self.trail.propagated < min(end, self.trail.size):
            self.trail.propagated += 1
            conflict = self._visit_watches(negate(self.trail.literals[self.trail.propagated - 1]))
        return conflict

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _visit_watches(self, false_lit: Lit) -> Clause:
        """Watches that stay on `false_lit` are copied down over those that leave."""
        values: cython.p_schar = self.trail.values.data()
        first: cython.pointer[Watch] = self.watches[false_lit].data()
        end: cython.pointer[Watch] = first + self.watches[false_lit].size()
        unread: cython.pointer[Watch] = first
        kept: cython.pointer[Watch] = first
        conflict: Clause = NO_CLAUSE
        ticks: Count = 1
        while unread < end:
            watch: Watch = unread[0]
            unread += 1
            if values[watch.blocker] <= 0:
                if not watch.clause & _BINARY:
                    ticks += 1
                    if self._leaves(cython.address(watch), false_lit, values):
                        continue
                # The blocker is now the only literal that may not be false.
                if values[watch.blocker] == 0:
                    self.trail.assign(watch.blocker, watch.clause & ~_BINARY)
                    prefetch(self.watches[negate(watch.blocker)].data())
                elif values[watch.blocker] < 0:
                    conflict = watch.clause & ~_BINARY
                    unread -= 1
                    break
            kept[0] = watch
            kept += 1
        self._close_gap(false_lit, kept - first, unread - first)
        self.workspace.ticks += ticks
        return conflict

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _leaves(
        self, watch: cython.pointer[Watch], false_lit: Lit, values: cython.p_schar
    ) -> cython.bint:
        """Move a watch to another literal if need be and possible, and renew its blocker."""
        if self.clauses.kind(watch.clause) == GARBAGE:
            return True
        literals: Lits = self.clauses.literals(watch.clause)
        other: Lit = literals[0] ^ literals[1] ^ false_lit
        watch.blocker = other
        if values[other] > 0:
            return False
        position: cython.uint = self._find_replacement(watch.clause, values)
        if position == 0:
            return False
        replacement: Lit = literals[position]
        if values[replacement] > 0:
            watch.blocker = replacement
            return False
        literals[0], literals[1], literals[position] = other, replacement, false_lit
        self.watches[replacement].push_back(Watch(other, watch.clause))
        return True

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def _find_replacement(self, clause: Clause, values: cython.p_schar) -> cython.uint:
        """The position of an unwatched literal that is not false, or 0."""
        header = self.clauses.header(clause)
        literals: Lits = self.clauses.literals(clause)
        position: cython.uint
        for position in range(header.first, self.clauses.size(clause)):
            if values[literals[position]] >= 0:
                header.first = position
                return position
        for position in range(2, header.first):
            if values[literals[position]] >= 0:
                header.first = position
                return position
        return 0

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _close_gap(self, lit: Lit, start: cython.size_t, end: cython.size_t) -> Done:
        self.watches[lit].erase(self.watches[lit].begin() + start, self.watches[lit].begin() + end)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def follow_clauses(self) -> Done:
        watch: Watch
        for lit in range(self.watches.size()):
            kept: cython.size_t = 0
            for watch in self.watches[lit]:
                clause: Clause = self.clauses.moved(watch.clause & ~_BINARY)
                if clause:
                    self.watches[lit][kept] = Watch(watch.blocker, clause | watch.clause & _BINARY)
                    kept += 1
            self.watches[lit].resize(kept)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def marks(self, clause: Clause) -> cython.ulonglong:
        """The names of the two watches."""
        literals: Lits = self.clauses.literals(clause)
        return self.pair_of(
            self.workspace.numbering.name(literals[0]), self.workspace.numbering.name(literals[1])
        )
