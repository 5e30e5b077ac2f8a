"""Target and best phases, and rephasing.

Stable mode steers towards the largest conflict-free assignment that it has seen. Now and then it
starts afresh: from the best such assignment, from local search, or from one sign.

Follows Biere and Fleury, "Chasing Target Phases", POS 2020.
"""

import cython

if not cython.compiled:
    from ..core.literals import Count, Done, Lit, variable_of
    from .pacing import slow_log
    from .propagate import propagate_root
    from .state import Phases, Search
    from .trail import backtrack
    from .walk import walk

REPHASE_CONFLICTS = cython.declare(cython.const[cython.double], 1000.0)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def record_phases(s: Search) -> cython.void:
    """The trail must be free of conflicts."""
    if not (s.stable or s.always_target) or s.probing:
        return
    size: cython.uint = s.trail_size
    if size <= s.target_size and size <= s.best_size:
        return
    for position in range(size):
        lit: Lit = s.trail[position]
        if size > s.target_size:
            s.phases[variable_of(lit)].target = 1 - 2 * (lit & 1)
        if size > s.best_size:
            s.phases[variable_of(lit)].best = 1 - 2 * (lit & 1)
    s.target_size = max(s.target_size, size)
    s.best_size = max(s.best_size, size)


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def rephase(s: Search) -> Done:
    """The cycle is best, walk, all false, best, walk, all true."""
    backtrack(s, 0)
    turn: Count = s.counters.rephases % 6
    s.counters.rephases += 1
    count: Count = s.counters.rephases
    s.due.rephase = s.conflicts_from_now(REPHASE_CONFLICTS * count * slow_log(count) ** 3)
    if not propagate_root(s):
        return 0
    if turn % 3 == 1:
        walk(s)
    for var in range(s.variables):
        phases: cython.pointer[Phases] = cython.address(s.phases[var])
        if turn % 3 == 2:
            phases.saved = -1 if turn == 2 else 1
        elif turn % 3 == 0 and phases.best:
            phases.saved = phases.best
        phases.target = phases.saved
    s.target_size = 0
    if turn % 3 == 0:
        s.best_size = 0
