"""Compaction: renumber the inner variables densely, so that the search touches less memory.

Fixed and removed variables go, unless they are frozen. The order of the others stays.
"""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ..core.literals import (
        INVALID,
        Count,
        Done,
        Var,
        is_negative,
        negate,
        positive,
        variable_of,
    )
    from ..search.arena import FIRST_CLAUSE, Lits, Ref, literals_of
    from ..search.decide import refill_decision_order
    from ..search.state import FIXED_FALSE, FIXED_TRUE, NO_REASON, REMOVED, Search
    from ..search.trail import put_on_trail
    from ..search.variables import resize_variables
    from .techniques import COMPACT


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def compaction_is_due(s: Search) -> cython.bint:
    """The formula must be detached, and its clauses clear of fixed literals."""
    if not s.techniques[COMPACT].enabled or s.cleaned_at != s.counters.fixed_variables:
        return False
    return s.eager or 10 * cython.cast(Count, s.removed + s.fixed) > s.variables


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def compact(s: Search) -> Done:
    moves: vector[Var] = vector[Var]()
    moves.resize(s.variables, INVALID)
    count: cython.uint = 0
    var: Var
    for var in range(s.variables):
        if not s.values[positive(var)] or s.is_frozen(var):
            moves[var] = count
            count += 1
    if count == s.variables:
        return 0
    s.techniques[COMPACT].runs += 1
    s.techniques[COMPACT].variables += s.variables - count
    ref: Ref = FIRST_CLAUSE
    while ref != s.arena.end:
        _renumber(literals_of(s.arena.at(ref)), s.arena.at(ref).size, moves.data())
        ref = s.arena.after(ref)
    _renumber(s.assumptions.data(), s.assumptions.size(), moves.data())
    _compact_queue(s, moves.data())
    s.heap.clear()
    s.trail_size = s.removed = s.fixed = 0
    for var in range(s.variables):
        _move_variable(s, var, moves[var])
    resize_variables(s, count)
    s.target_size = s.best_size = 0
    refill_decision_order(s)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _renumber(lits: Lits, size: cython.size_t, moves: cython.pointer[Var]) -> cython.void:
    for index in range(size):
        assert moves[variable_of(lits[index])] != INVALID
        lits[index] = positive(moves[variable_of(lits[index])]) | is_negative(lits[index])


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def _compact_queue(s: Search, moves: cython.pointer[Var]) -> Done:
    s.spare.clear()
    var: Var = s.queue.first
    while var != INVALID:
        if moves[var] != INVALID:
            s.spare.push_back(moves[var])
        var = s.queue.links[var].later
    s.queue.clear()
    for var in s.spare:
        s.queue.append(var)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _move_variable(s: Search, source: Var, target: Var) -> cython.void:
    outer: Var = s.outer[source]
    value: cython.schar = s.values[positive(source)]
    if s.flags[source] & REMOVED:
        return
    s.inner[outer] = target
    if target == INVALID:
        s.outer_flags[outer] |= FIXED_TRUE if value > 0 else FIXED_FALSE
        return
    s.outer[target] = outer
    s.flags[target] = s.flags[source]
    s.phases[target] = s.phases[source]
    s.heap.scores[target] = s.heap.scores[source]
    s.values[positive(target)] = s.values[negate(positive(target))] = 0
    if value:
        put_on_trail(s, positive(target) | (value < 0), 0, NO_REASON)
        s.fixed += 1
