"""Restarts: by rising glue in focused mode, by the Luby sequence in stable mode.

Follows Biere and Fröhlich, "Evaluating CDCL Restart Schemes", POS 2015, and for the reuse of the
trail van der Tak, Ramos and Heule, "Reusing the Assignment Trail in CDCL Solvers", JSAT 2011.
"""

import cython

if not cython.compiled:
    from ..core.literals import Count, Var, variable_of
    from .decide import next_variable
    from .pacing import mean, slow_log
    from .rephase import record_phases
    from .state import Mode, Search
    from .trail import backtrack

_RESTART_MARGIN = cython.declare(cython.const[cython.double], 1.1)
_LUBY_UNIT = cython.declare(cython.const[Count], 1024)
_LONGEST_LUBY_FACTOR = cython.declare(cython.const[Count], 1024)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def restart_is_due(s: Search) -> cython.bint:
    if s.counters.conflicts < s.due.restart or s.level <= s.assumptions.size():
        return False
    mode: cython.pointer[Mode] = s.mode()
    return s.stable or mean(cython.address(mode.fast_glue)) >= _RESTART_MARGIN * mean(
        cython.address(mode.slow_glue)
    )


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def restart(s: Search) -> cython.void:
    s.counters.restarts += 1
    level: cython.uint = _reusable_level(s)
    s.counters.reused_levels += level - s.assumptions.size()
    record_phases(s)
    backtrack(s, level)
    if s.stable:  # Knuth's reluctant doubling
        if s.luby_factor == s.luby_index & -s.luby_index:
            s.luby_index += 1
            s.luby_factor = 1
        else:
            s.luby_factor *= 2
        if s.luby_factor > _LONGEST_LUBY_FACTOR:
            s.luby_index = s.luby_factor = 1
    schedule_restart(s)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def schedule_restart(s: Search) -> cython.void:
    if s.stable:
        s.due.restart = s.conflicts_from_now(_LUBY_UNIT * s.luby_factor)
    else:
        s.due.restart = s.conflicts_from_now(
            s.restart_interval - 1 + slow_log(s.counters.restarts + 1)
        )


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _reusable_level(s: Search) -> cython.uint:
    """The levels up to this one would be decided again in just the same way."""
    rival: Var = next_variable(s)
    level: cython.uint = cython.cast(cython.uint, s.assumptions.size())
    while level < s.level:
        var: Var = variable_of(s.frames[level + 1].decision)
        if s.stable:
            if s.heap.scores[var] <= s.heap.scores[rival]:
                break
        elif s.queue.links[var].stamp <= s.queue.links[rival].stamp:
            break
        level += 1
    return level
