"""Storing the learned clause and jumping back to where it propagates."""

import cython

if not cython.compiled:
    from ..core.literals import INVALID, Done
    from ..share.offer import offer_clause
    from .arena import BINARY, GARBAGE, REDUNDANT, Clause, literals_of
    from .bump import bump_analyzed, bump_reason_side
    from .clauses import add_redundant, delete_clause, mark_literals
    from .pacing import FAST, SLOW, add_sample
    from .rephase import record_phases
    from .state import Mode, Search
    from .trail import backtrack, fix, put_on_trail

_LONGEST_JUMP = cython.declare(cython.const[cython.uint], 100)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(-1, check=False)
def learn_clause(s: Search) -> Done:
    """`s.clause` holds the UIP, then the literals of lower levels, highest first."""
    glue: cython.uint = cython.cast(cython.uint, s.levels.size())
    _update_averages(s, glue)
    bump_reason_side(s)
    bump_analyzed(s)
    s.counters.learned += 1
    s.counters.learned_literals += s.clause.size()
    level: cython.uint = s.of(s.clause[1]).level if s.clause.size() > 1 else 0
    backjump(s, level)
    if not level:
        return fix(s, s.clause[0])
    reason: cython.uint = add_redundant(s, glue)
    put_on_trail(s, s.clause[0], level, reason)
    if s.sharing:
        offer_clause(s, s.clause.data(), s.clause.size(), glue)
    _subsume_recent(s, reason)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def backjump(s: Search, level: cython.uint) -> cython.void:
    """Leave the conflict level for `level`. Instead of a very long jump, undo just one level."""
    chronological: cython.bint = s.level - 1 - level > (2 if s.eager else _LONGEST_JUMP)
    s.counters.chronological_backtracks += chronological
    if chronological or s.stable:
        backtrack(s, s.level - 1)
        record_phases(s)
    if not chronological:
        backtrack(s, level)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _update_averages(s: Search, glue: cython.uint) -> cython.void:
    mode: cython.pointer[Mode] = s.mode()
    add_sample(cython.address(mode.fast_glue), glue, FAST)
    add_sample(cython.address(mode.slow_glue), glue, SLOW)
    add_sample(
        cython.address(mode.decision_rate), s.counters.decisions - s.decisions_at_conflict, SLOW
    )
    s.decisions_at_conflict = s.counters.decisions


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(-1, check=False)
def _subsume_recent(s: Search, learned: cython.uint) -> Done:
    """Delete those of the last few learned clauses that the new one subsumes."""
    size: cython.uint = cython.cast(cython.uint, s.clause.size())
    marks: cython.pointer[cython.schar] = s.marks.data()
    mark_literals(s, s.clause.data(), size, 1)
    for slot in range(s.recent.size()):
        if s.recent[slot] == INVALID:
            continue
        clause: Clause = s.arena.at(s.recent[slot])
        if clause.size <= size or clause.flags & (GARBAGE | REDUNDANT) != REDUNDANT:
            continue
        shared: cython.uint = 0
        for index in range(clause.size):
            shared += marks[literals_of(clause)[index]]
        if shared == size:
            delete_clause(s, clause)
    mark_literals(s, s.clause.data(), size, 0)
    if not learned & BINARY:
        s.recent[s.counters.learned & 3] = learned
