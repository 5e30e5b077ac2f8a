"""Unit propagation that prefers the clauses which the refutation needs anyway.

Core and spare clauses have separate watch lists. A spare clause propagates only when no core
clause can, and then only once before the core has its turn again. That keeps the core small.
Follows Heule, Hunt and Wetzler, "Trimming while Checking Clausal Proofs", FMCAD 2013, with the
separate lists of Lammich, "Efficient Verified (UN)SAT Certificate Checking", CADE 2017.

Invariant: a clause watches its first two literals. One of them is false at the root only if all
that it does not watch became false earlier, so taking root literals back needs no repair.
Watches are dropped when they are met: those of a clause that has changed its state, and those at
or past `horizon`, which the backward check has left behind.
"""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from .basics import Code, Fallible, Number, Ref, prefetch
    from .basics import Struct as Watch
    from .clauses import CORE, HEADER, SIZE, SPARE, STATE, ClauseStore

if cython.compiled:
    Watch = cython.struct(blocker=Code, clause=Ref)

_BINARY = cython.declare(cython.const[Code], 1 << 31)  # in a blocker: it is the only other literal


@cython.final
@cython.cclass
class Propagator:
    store: ClauseStore
    values: vector[cython.schar]  # by code: 1, -1, or 0 if unassigned
    reasons: vector[Ref]  # by variable: 0 if assumed; at the root, always a unit clause
    watches: vector[vector[Watch]]  # by 2 * code + state
    trail: vector[Code]  # has room for every variable
    assigned: cython.uint
    core_head: cython.uint  # the first literal of the trail whose core watches are unvisited
    spare_head: cython.uint
    spare_watch: cython.size_t  # where the visit to the list at `spare_head` goes on
    conflict: Ref
    horizon: Ref
    backward: cython.bint
    work: Number

    def __init__(self, store: ClauseStore) -> None:
        self.store = store
        self.horizon = 0xFFFFFFFF

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def make_room(self, codes: cython.size_t) -> Fallible:
        if codes > self.values.size():
            self.reasons.resize(codes // 2, 0)
            self.watches.resize(2 * codes)
            self.trail.resize(codes // 2, 0)
            self.values.resize(codes, 0)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def assign(self, code: Code, reason: Ref) -> cython.void:
        self.values[code] = 1
        self.values[code ^ 1] = -1
        self.reasons[code >> 1] = reason
        self.trail[self.assigned] = code
        self.assigned += 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def undo(self, kept: cython.uint) -> cython.void:
        """Go back to the first `kept` literals, which were fully propagated."""
        values: cython.p_schar = self.values.data()
        trail: cython.p_uint = self.trail.data()
        for at in range(kept, self.assigned):
            code: Code = trail[at]
            values[code] = 0
            values[code ^ 1] = 0
        self.assigned = self.core_head = self.spare_head = kept
        self.spare_watch = 0
        self.conflict = 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def attach(self, clause: Ref, state: cython.uint) -> Fallible:
        """At the root: move the literals that stay open longest to the front, and watch them."""
        codes: cython.p_uint = self.store.codes(clause)
        size: cython.uint = self.store.size(clause)
        front: cython.uint
        at: cython.uint
        for front in range(2 if size > 1 else 0):
            for at in range(front + 1, size):
                if self.values[codes[front]] >= 0:
                    break
                if self._outlasts(codes[at], codes[front]):
                    codes[front], codes[at] = codes[at], codes[front]
        self.watch(clause, state)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def _outlasts(self, code: Code, false: Code) -> cython.bint:
        return self.values[code] >= 0 or self.reasons[code >> 1] > self.reasons[false >> 1]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def watch(self, clause: Ref, state: cython.uint) -> Fallible:
        """Put `clause` in `state`, with the watched literals that it has."""
        self.store.words[clause + STATE] = state
        size: cython.uint = self.store.size(clause)
        if size < 2:
            return 0
        codes: cython.p_uint = self.store.codes(clause)
        # Going forward, a binary clause may be deleted, so its state must be read like any other.
        mark: Code = _BINARY if size == 2 and self.backward else 0
        self.watches[2 * codes[0] + state].push_back(Watch(codes[1] | mark, clause))
        self.watches[2 * codes[1] + state].push_back(Watch(codes[0] | mark, clause))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def propagate(self) -> cython.bint:
        """Whether there is a conflict."""
        while not self.conflict:
            if self.core_head < self.assigned:
                self._look_ahead(self.core_head, CORE)
                self.core_head += 1
                self._visit(self.trail[self.core_head - 1] ^ 1, CORE, 0)
            elif self.backward and self.spare_head < self.assigned:
                self._look_ahead(self.spare_head, SPARE)
                false: Code = self.trail[self.spare_head] ^ 1
                self.spare_watch = self._visit(false, SPARE, self.spare_watch)
                self.spare_head += not self.spare_watch
            else:
                return False
        return True

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def _look_ahead(self, head: cython.uint, state: cython.uint) -> cython.void:
        """Most lists are short, so reaching one costs more than reading it."""
        if head + 8 < self.assigned:
            prefetch(self.watches.data() + 2 * (self.trail[head + 8] ^ 1) + state)
        if head + 3 < self.assigned:
            prefetch(self.watches[2 * (self.trail[head + 3] ^ 1) + state].data())

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _visit(self, false: Code, state: cython.uint, start: cython.size_t) -> cython.size_t:
        """Visit the watches of `false` from `start`. Return where to go on, or 0 at their end."""
        values: cython.p_schar = self.values.data()
        words: cython.p_uint = self.store.words.data()
        horizon: Ref = self.horizon
        watches: cython.pointer[vector[Watch]] = self.watches.data() + 2 * false + state
        first: cython.pointer[Watch] = watches.data()
        end: cython.pointer[Watch] = first + watches.size()
        watch: cython.pointer[Watch] = first + start
        resume: cython.size_t = 0
        self.work += 1 + watches.size() - start
        while watch < end:
            clause: Ref = watch.clause
            other: Code = watch.blocker & ~_BINARY
            if clause < horizon and values[other] > 0:
                watch += 1
                continue
            if clause >= horizon or not watch.blocker & _BINARY:
                header: cython.p_uint = words + clause
                if clause >= horizon or header[STATE] != state or self._move(header, false, watch):
                    end -= 1
                    watch[0] = end[0]
                    continue
                other = watch.blocker
            watch += 1
            if values[other] < 0:
                self.conflict = clause
                break
            if not values[other]:
                self.assign(other, clause)
                if state == SPARE:
                    resume = watch - first
                    break
        watches.resize(end - first)
        return resume

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _move(
        self, header: cython.p_uint, false: Code, watch: cython.pointer[Watch]
    ) -> cython.bint:
        """Watch another literal if need be. If not, the blocker is true or the last one open."""
        values: cython.p_schar = self.values.data()
        codes: cython.p_uint = header + HEADER
        other: Code = codes[0] ^ codes[1] ^ false
        watch.blocker = other
        if values[other] > 0:
            return False
        at: cython.uint
        for at in range(2, header[SIZE]):
            code: Code = codes[at]
            if values[code] > 0:
                watch.blocker = code
                return False
            if not values[code]:
                codes[0], codes[1], codes[at] = other, code, false
                self.watches[2 * code + header[STATE]].push_back(watch[0])
                return True
        return False
