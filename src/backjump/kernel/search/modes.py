"""Alternating between focused mode, which suits UNSAT, and stable mode, which suits SAT.

A focused phase lasts a growing number of conflicts, and the stable one after it as many ticks.

Follows Oh, "Between SAT and UNSAT: The Fundamental Difference in CDCL SAT", SAT 2015.
"""

import cython

if not cython.compiled:
    from ..core.literals import Count
    from .decide import refill_decision_order, start_random_burst
    from .pacing import slow_log
    from .restart import schedule_restart
    from .state import Search

FIRST_MODE_CONFLICTS = cython.declare(cython.const[cython.double], 1000.0)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def mode_switch_is_due(s: Search) -> cython.bint:
    if s.stable:
        return s.search_ticks() >= s.mode_ticks
    return cython.cast(cython.bint, s.counters.conflicts >= s.due.mode)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def switch_mode(s: Search) -> cython.void:
    s.counters.mode_switches += 1
    s.stable = not s.stable
    if s.stable:
        s.mode_ticks = 2 * s.search_ticks() - s.mode_ticks
        s.luby_index = s.luby_factor = 1
    else:
        phase: Count = s.counters.mode_switches // 2
        s.due.mode = s.conflicts_from_now(FIRST_MODE_CONFLICTS * phase * slow_log(phase) ** 4)
        s.mode_ticks = s.search_ticks()
        start_random_burst(s)
    refill_decision_order(s)
    schedule_restart(s)
