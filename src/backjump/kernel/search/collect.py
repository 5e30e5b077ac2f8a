"""Garbage collection: closing the gaps that deleted clauses leave in the arena."""

import cython
from cython.cimports.libc.string import memmove

if not cython.compiled:
    from ..core.literals import INVALID, Done, Lit
    from .arena import (
        BINARY,
        GARBAGE,
        HEADER_WORDS,
        REASON,
        REDUNDANT,
        Clause,
        Lits,
        Ref,
        literals_of,
    )
    from .clauses import watch_clause
    from .state import Search
    from .watches import Watch, WatchList


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def collect_garbage(s: Search, start: Ref) -> Done:
    """Remove the garbage from `start` on, at any level. The reasons there must be flagged."""
    _drop_watches(s, start)
    slide_clauses(s, start)
    ref: Ref = start
    while ref != s.arena.end:
        if not s.arena.at(ref).flags & GARBAGE:
            watch_clause(s, ref)
        ref = s.arena.after(ref)
    s.connected = s.arena.end
    s.watches.defragment(s.sorter)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def flag_reasons(s: Search, start: Ref) -> cython.void:
    for position in range(s.trail_size):
        reason: cython.uint = s.of(s.trail[position]).reason
        if start <= reason < BINARY:
            s.arena.at(reason).flags |= REASON


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _drop_watches(s: Search, start: Ref) -> cython.void:
    """Keep the watches of earlier clauses, and move those of binary clauses to the front."""
    lit: Lit
    for lit in range(2 * s.variables):
        watches: WatchList = s.watches.of(lit)
        kept: cython.uint = 0
        binaries: cython.uint = 0
        for index in range(s.watches.count(lit)):
            watch: Watch = watches[index]
            if watch.ref == BINARY:
                watches[kept] = watches[binaries]
                watches[binaries] = watch
                binaries += 1
                kept += 1
            else:
                watches[kept] = watch
                kept += watch.ref < start
        s.watches.spans[lit].size = kept


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def slide_clauses(s: Search, start: Ref) -> cython.void:
    """Close the gaps from `start` on, and tell the variables where their reasons went."""
    if s.first_redundant >= start:
        s.first_redundant = INVALID
    target: Ref = start
    ref: Ref = start
    while ref != s.arena.end:
        following: Ref = s.arena.after(ref)
        clause: Clause = s.arena.at(ref)
        if clause.flags & (GARBAGE | REASON) != GARBAGE:
            if clause.flags & REASON:
                clause.flags &= ~REASON
                lits: Lits = literals_of(clause)
                s.of(lits[0] if s.values[lits[0]] > 0 else lits[1]).reason = target
            if clause.flags & REDUNDANT:
                s.first_redundant = min(s.first_redundant, target)
            words: cython.uint = HEADER_WORDS + clause.size
            if target != ref:
                memmove(s.arena.words + target, clause, 4 * words)
            target += words
        ref = following
    s.arena.end = target
    for index in range(s.recent.size()):
        s.recent[index] = INVALID
