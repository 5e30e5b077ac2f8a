"""The main loop of conflict-driven clause learning."""

import cython

if not cython.compiled:
    from ..core.literals import NEVER, SAT, UNKNOWN, UNSAT, Count
    from ..share.race import exchange_clauses
    from ..simplify.schedule import (
        eliminate_phase,
        hasten_simplification,
        preprocess,
        probe_phase,
        schedule_simplification,
    )
    from .analyze import analyze_conflict
    from .assumptions import assume_next
    from .attach import connect
    from .decide import decide
    from .gauss import gauss_step
    from .intake import restore_clauses
    from .invariants import invariants_hold
    from .lucky import try_lucky_phases
    from .modes import FIRST_MODE_CONFLICTS, mode_switch_is_due, switch_mode
    from .propagate import propagate, propagate_root
    from .reduce import REDUCE_CONFLICTS, reduce
    from .reorder import REORDER_CONFLICTS, reorder, shuffle_decision_orders
    from .rephase import REPHASE_CONFLICTS, rephase
    from .restart import restart, restart_is_due, schedule_restart
    from .state import Search
    from .trail import backtrack


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def start_schedules(s: Search) -> cython.void:
    s.due.reduce = s.conflicts_from_now(REDUCE_CONFLICTS)
    s.due.mode = NEVER if s.only_focused else s.conflicts_from_now(FIRST_MODE_CONFLICTS)
    s.due.rephase = s.conflicts_from_now(REPHASE_CONFLICTS)
    s.due.reorder = s.conflicts_from_now(REORDER_CONFLICTS)
    s.due.random_burst = s.conflicts_from_now(1000)
    s.due.gauss = NEVER
    schedule_restart(s)


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def search(s: Search) -> cython.int:
    """Solve under `s.assumptions`. On SAT the model is on the trail."""
    if s.tainted:
        restore_clauses(s)
    if connect(s) and not s.preprocessed and _preprocess(s):
        return SAT
    while not s.refuted:
        if s.must_stop() or s.connected != s.arena.end:
            return UNKNOWN
        if not propagate(s):
            if s.level and s.counters.conflicts >= s.limits.conflicts:
                return _abandon_conflict(s)
            s.counters.conflicts += 1
            analyze_conflict(s)
        elif s.level < s.assumptions.size():
            if not assume_next(s):
                return UNSAT
        elif s.all_assigned():
            if not (s.gauss.binding and gauss_step(s, s.gauss)):
                return SAT
        elif _limit_is_reached(s):
            return UNKNOWN
        elif not _do_what_is_due(s):
            assert invariants_hold(s)
            decide(s)
    return UNSAT


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(-1, check=False)
def _do_what_is_due(s: Search) -> cython.bint:
    conflicts: Count = s.counters.conflicts
    if conflicts >= s.due.gauss and gauss_step(s, s.gauss):
        return True
    if conflicts >= s.due.share:
        exchange_clauses(s)
    elif conflicts >= s.due.reduce:
        reduce(s)
    elif mode_switch_is_due(s):
        switch_mode(s)
    elif restart_is_due(s):
        restart(s)
        hasten_simplification(s)
    elif conflicts >= s.due.reorder and s.level == s.assumptions.size():
        reorder(s)
    elif conflicts >= s.due.rephase and s.stable:
        rephase(s)
    elif conflicts >= s.due.probe:
        probe_phase(s)
    elif conflicts >= s.due.eliminate:
        eliminate_phase(s)
    else:
        return False
    return True


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _limit_is_reached(s: Search) -> cython.bint:
    return cython.cast(
        cython.bint,
        s.counters.conflicts >= s.limits.conflicts
        or s.counters.decisions >= s.limits.decisions
        or s.counters.propagations >= s.limits.propagations
        or s.counters.ticks >= s.limits.ticks,
    )


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _abandon_conflict(s: Search) -> cython.int:
    """The conflict is one too many for this call. Propagation will find it again."""
    backtrack(s, 0)
    s.propagated = 0
    return UNKNOWN


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def _preprocess(s: Search) -> cython.bint:
    """Run the techniques that the user named, and the lucky phases. True if these find a model."""
    if _limit_is_reached(s):
        return False
    backtrack(s, 0)
    if not propagate_root(s):
        return False
    s.preprocessed = True
    if s.shuffled:
        shuffle_decision_orders(s)
    schedule_simplification(s)
    lucky: cython.bint = not (s.eager or s.counters.conflicts or s.gauss.binding)
    preprocess(s)
    return lucky and connect(s) and try_lucky_phases(s)
