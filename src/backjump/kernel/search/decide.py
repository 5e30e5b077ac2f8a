"""Decisions: VMTF in focused mode, VSIDS in stable mode, and short bursts of random variables."""

import cython

if not cython.compiled:
    from ..core.literals import INVALID, Count, Var, positive
    from .pacing import slow_log
    from .state import Phases, Search
    from .trail import open_level


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def decide(s: Search) -> cython.void:
    """Some variable must be unassigned."""
    var: Var = INVALID if s.stable else _random_variable(s)
    if var == INVALID:
        var = next_variable(s)
    s.counters.decisions += 1
    open_level(s, positive(var) | (decision_phase(s, var) < 0))


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def next_variable(s: Search) -> Var:
    values: cython.pointer[cython.schar] = s.values.data()
    if s.stable:
        while values[positive(s.heap.top())]:
            s.heap.pop()
        return s.heap.top()
    var: Var = s.queue.cursor
    while values[positive(var)]:
        var = s.queue.links[var].earlier
    s.queue.point_at(var)
    return var


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def decision_phase(s: Search, var: Var) -> cython.schar:
    phases: cython.pointer[Phases] = cython.address(s.phases[var])
    if phases.preferred:
        return cython.cast(cython.schar, phases.preferred)
    if not s.stable:  # two focused phases in eight use one sign throughout
        turn: Count = (s.counters.mode_switches >> 1) & 7
        if turn == 1:
            return 1
        if turn == 3:
            return -1
    if phases.target and (s.stable or s.always_target):
        return cython.cast(cython.schar, phases.target)
    return cython.cast(cython.schar, phases.saved)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def start_random_burst(s: Search) -> cython.void:
    s.random_bursts += 1
    s.random_until = s.counters.conflicts + cython.cast(Count, 10 * slow_log(s.random_bursts))
    s.due.random_burst = s.counters.conflicts + cython.cast(Count, 500 * slow_log(s.random_bursts))


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _random_variable(s: Search) -> Var:
    """During a burst, a random unassigned variable; else INVALID."""
    if s.counters.conflicts >= s.random_until:
        if s.level > s.assumptions.size() or s.counters.conflicts < s.due.random_burst:
            return INVALID
        start_random_burst(s)
    for _ in range(16):
        var: Var = s.random.below(s.variables)
        if not s.values[positive(var)]:
            return var
    return INVALID


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def refill_decision_order(s: Search) -> cython.void:
    """Only the current mode's order follows backtracking, so the other needs this on entry."""
    s.queue.rewind()
    var: Var
    if s.stable:
        for var in range(s.variables):
            if not s.values[positive(var)]:
                s.heap.push(var)
