"""Taking the watches off the formula and putting them back.

A detached formula lies wholly in the arena, binary clauses too, so a simplifier meets one kind of
clause and may change it freely. New clauses wait there likewise. `connect` watches them, and can be
interrupted. Invariant: a clause that waits holds no false literal that is already propagated.
"""

import cython
from cython.cimports.libc.string import memcpy
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ..core.literals import Count, Done, Lit
    from ..simplify.compact import compact, compaction_is_due
    from .arena import (
        BINARY,
        FIRST_CLAUSE,
        GARBAGE,
        HEADER_WORDS,
        REDUNDANT,
        Clause,
        Ref,
        literals_of,
    )
    from .clauses import clean_clause, watch_clause
    from .collect import slide_clauses
    from .propagate import propagate_root
    from .state import Search
    from .watches import WatchList


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def connect(s: Search) -> cython.bint:
    """Watch the clauses that wait, and propagate. False if stopped or refuted."""
    if s.connected != s.arena.end:
        if s.connected == FIRST_CLAUSE and not s.watches.end and not _connect_binaries(s):
            return False
        while s.connected != s.arena.end:
            if s.control.should_stop(2):
                return False
            if not s.arena.at(s.connected).flags & GARBAGE:
                watch_clause(s, s.connected)
            s.connected = s.arena.after(s.connected)
    return not s.refuted and (s.level > 0 or propagate_root(s))


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def _connect_binaries(s: Search) -> cython.bint:
    """Give each empty list the room that it needs, and put its binary clauses first."""
    ref: Ref = FIRST_CLAUSE
    while ref != s.arena.end and not s.control.should_stop(2):
        clause: Clause = s.arena.at(ref)
        if not clause.flags & GARBAGE:
            s.watches.span(literals_of(clause)[0]).capacity += 1
            s.watches.span(literals_of(clause)[1]).capacity += 1
        ref = s.arena.after(ref)
    s.watches.lay_out()
    ref = FIRST_CLAUSE
    while ref != s.arena.end and not s.control.should_stop(2):
        clause = s.arena.at(ref)
        if clause.size == 2 and not clause.flags & GARBAGE:
            watch_clause(s, ref)
        ref = s.arena.after(ref)
    if s.control.stopped:
        return False
    slide_clauses(s, FIRST_CLAUSE)
    s.arena.release_slack()
    return True


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def detach(s: Search, stoppable: cython.bint) -> Done:
    """At level 0, drop all watches and move the binary clauses into the arena."""
    assert not s.level
    end: Ref = s.arena.end
    s.clause.resize(2)
    lit: Lit
    for lit in range(2 * s.variables):
        if stoppable and s.control.should_stop(2):
            s.arena.end = end
            return 0
        watches: WatchList = s.watches.of(lit)
        for index in range(s.watches.count(lit)):
            if watches[index].ref == BINARY and lit < watches[index].blocker:
                s.clause[0], s.clause[1] = lit, watches[index].blocker
                s.arena.append(s.clause.data(), 2, 0, 0)
    s.watches.clear()
    s.connected = FIRST_CLAUSE
    s.detached = True


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def clean_detached(s: Search) -> Done:
    """Clear all clauses of fixed literals. The units that this gives may be left in others."""
    if s.cleaned_at == s.counters.fixed_variables:
        return 0
    fixed: Count = s.counters.fixed_variables
    ref: Ref = FIRST_CLAUSE
    while ref != s.arena.end:
        if s.refuted or s.control.should_stop(1):
            return 0
        clean_clause(s, s.arena.at(ref))
        ref = s.arena.after(ref)
    s.cleaned_at = fixed


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def reattach(s: Search) -> cython.bint:
    """Tidy a detached formula and connect it. False if stopped or refuted."""
    s.watches.clear()
    s.detached = False
    clean_detached(s)
    if not s.control.stopped and not s.refuted:
        _move_redundant_last(s)
        if not s.control.should_stop(s.arena.end) and compaction_is_due(s):
            compact(s)
    s.propagated = 0
    return connect(s)


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def _move_redundant_last(s: Search) -> Done:
    """Reductions then leave the irredundant clauses where they are."""
    learned: vector[cython.uint] = vector[cython.uint]()
    ref: Ref = FIRST_CLAUSE
    while ref != s.arena.end:
        clause: Clause = s.arena.at(ref)
        if clause.flags & (REDUNDANT | GARBAGE) == REDUNDANT:
            start: cython.pointer[cython.uint] = s.arena.words + ref
            learned.insert(learned.end(), start, start + HEADER_WORDS + clause.size)
            clause.flags |= GARBAGE
        ref = s.arena.after(ref)
    slide_clauses(s, FIRST_CLAUSE)
    if not learned.empty():
        s.first_redundant = s.arena.extend(learned.size())
        memcpy(s.arena.words + s.first_redundant, learned.data(), 4 * learned.size())
