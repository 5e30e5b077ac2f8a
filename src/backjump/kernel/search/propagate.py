"""Unit propagation over the watch lists of `watches.py`: the engine's hottest loop.

Ticks estimate the cache lines touched. All budgets are counted in them, so runs are repeatable.
"""

import cython

if not cython.compiled:
    from ..core.intrinsics import prefetch
    from ..core.literals import INVALID, Count, Done, Lit, negate
    from .arena import BINARY, BINARY_CONFLICT, GARBAGE, Clause, Lits, Ref, literals_of
    from .proof import refute
    from .state import NO_REASON, Assigned, Search
    from .trail import assign, highest_level
    from .watches import Span, Watch, WatchList


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def propagate(s: Search) -> cython.bint:
    """Propagate to a fixpoint and return true, or to a conflict, which is left in `s.conflict`."""
    assert s.connected == s.arena.end
    first: cython.uint = s.propagated
    s.conflict = INVALID
    while s.propagated < s.trail_size and s.conflict == INVALID:
        s.propagated += 1
        _visit_watches(s, negate(s.trail[s.propagated - 1]))
    s.counters.propagations += s.propagated - first
    return s.conflict == INVALID


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def propagate_root(s: Search) -> cython.bint:
    """Propagate at level 0. False if the formula is refuted."""
    if not s.refuted and not propagate(s):
        refute(s)
    return not s.refuted


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(-1, check=False)
def _visit_watches(s: Search, falsified: Lit) -> Done:
    values: cython.pointer[cython.schar] = s.values.data()
    read: WatchList = s.watches.of(falsified)
    write: WatchList = read
    end: WatchList = read + s.watches.count(falsified)
    ticks: Count = 1 + (s.watches.count(falsified) >> 4)
    while read != end:
        watch: Watch = read[0]
        write[0] = watch
        read += 1
        write += 1
        if values[watch.blocker] > 0:
            continue
        ticks += 1
        if watch.ref == BINARY:
            if _propagate_binary(s, falsified, watch.blocker):
                continue
            break
        clause: Clause = s.arena.at(watch.ref)
        lits: Lits = literals_of(clause)
        other: Lit = lits[0] ^ lits[1] ^ falsified
        if values[other] > 0:
            (write - 1).blocker = other
            continue
        if clause.flags & GARBAGE:
            write -= 1
            continue
        ticks += 1
        slot: cython.uint = _find_replacement(clause, values)
        if slot:
            replacement: Lit = lits[slot]
            lits[0], lits[1], lits[slot] = other, replacement, falsified
            moved: cython.Py_ssize_t = _push_watch(s, replacement, other, watch.ref)
            read, write, end = _shift(read, moved), _shift(write - 1, moved), _shift(end, moved)
        elif not _propagate_long(s, falsified, other, watch.ref):
            break
    while read != end:
        write[0] = read[0]
        read += 1
        write += 1
    s.watches.span(falsified).size -= end - write
    s.counters.ticks += ticks


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _find_replacement(clause: Clause, values: cython.pointer[cython.schar]) -> cython.uint:
    """The slot of an unwatched literal that is not false, or 0. The search is circular."""
    lits: Lits = literals_of(clause)
    start: cython.uint = clause.searched
    size: cython.uint = clause.size
    slot: cython.uint = start
    while True:
        if values[lits[slot]] >= 0:
            clause.searched = slot
            return slot
        slot += 1
        slot = 2 if slot == size else slot
        if slot == start:
            return 0


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(-1, check=False)
def _push_watch(s: Search, lit: Lit, blocker: Lit, ref: Ref) -> cython.Py_ssize_t:
    """Push, and return by how many bytes that moved the pool."""
    span: cython.pointer[Span] = cython.address(s.watches.spans[lit])
    moved: cython.Py_ssize_t = 0
    if cython.unlikely(span.size == span.capacity):
        moved = -cython.cast(cython.Py_ssize_t, s.watches.pool)
        s.watches.enlarge(lit)
        moved += cython.cast(cython.Py_ssize_t, s.watches.pool)
    s.watches.pool[span.start + span.size] = Watch(blocker, ref)
    span.size += 1
    return moved


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _shift(watch: WatchList, moved: cython.Py_ssize_t) -> WatchList:
    return cython.cast(WatchList, cython.cast(cython.Py_ssize_t, watch) + moved)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(-1, check=False)
def _propagate_binary(s: Search, falsified: Lit, other: Lit) -> cython.bint:
    """False on a conflict."""
    if s.values[other]:
        set_binary_conflict(s, falsified, other)
        return False
    cause: cython.pointer[Assigned] = s.of(falsified)
    reason: cython.uint = BINARY | falsified
    # A chain of binary clauses implies a binary clause, which saves analysis the walk.
    if s.jump_reasons and cause.reason & BINARY and cause.reason != NO_REASON:
        reason = cause.reason
    prefetch(s.watches.of(negate(other)))
    assign(s, other, cause.level, reason)
    return True


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(-1, check=False)
def _propagate_long(s: Search, falsified: Lit, other: Lit, ref: Ref) -> cython.bint:
    """All literals but `other` are false. False on a conflict."""
    if ref == s.ignored:
        return True
    if s.values[other]:
        s.conflict = ref
        return False
    clause: Clause = s.arena.at(ref)
    level: cython.uint = s.of(falsified).level
    if level != s.level:
        level = max(level, highest_level(s, literals_of(clause) + 2, clause.size - 2))
    prefetch(s.watches.of(negate(other)))
    assign(s, other, level, ref)
    return True


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def set_binary_conflict(s: Search, first: Lit, second: Lit) -> cython.void:
    lits: Lits = literals_of(s.arena.at(BINARY_CONFLICT))
    lits[0], lits[1] = first, second
    s.conflict = BINARY_CONFLICT
