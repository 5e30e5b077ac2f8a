"""When each technique runs, and its share of the search effort.

Two kinds of phase interrupt the search, at growing intervals. Techniques that the user named also
run before it, while the formula shrinks.
"""

import cython
from cython.cimports.libc.math import log10

if not cython.compiled:
    from ..core.literals import NEVER, Count, Done
    from ..search.pacing import slow_log
    from ..search.state import Search
    from ..search.trail import backtrack
    from .base import is_enabled, need_watches
    from .eliminate import raise_elimination_bound
    from .running import LEAST_EFFORT, run_technique
    from .techniques import (
        AUTARKY,
        BACKBONE,
        BLOCKED,
        CONGRUENCE,
        DEFINITIONS,
        ELIMINATE,
        EQUIVALENCE,
        FACTOR,
        GATES,
        NIVER,
        PROBE,
        PURE,
        SATELITE,
        STRENGTHEN,
        SUBSUME,
        SWEEP,
        TECHNIQUE_COUNT,
        TRANSITIVE,
        VIVIFY,
    )


_MOST_ROUNDS = cython.declare(cython.const[cython.uint], 30)


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def probe_phase(s: Search) -> Done:
    s.probe_phases += 1
    s.due.probe = _next_turn(s, 100 * s.probe_phases * slow_log(s.probe_phases))
    backtrack(s, 0)
    _probe_round(s)
    run_technique(s, FACTOR, 0.7 if s.probe_phases == 1 else 0.05)
    s.jump_reasons = 100_000 < s.irredundant_clauses() < 100 * s.counters.binary_clauses
    need_watches(s)


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def eliminate_phase(s: Search) -> Done:
    s.eliminate_phases += 1
    s.due.eliminate = _next_turn(s, 500 * s.eliminate_phases * slow_log(s.eliminate_phases) ** 2)
    backtrack(s, 0)
    for _ in range(2):
        if not _eliminate_round(s):
            break
    raise_elimination_bound(s)
    need_watches(s)


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def _probe_round(s: Search) -> Done:
    run_technique(s, CONGRUENCE, 10.0)
    run_technique(s, EQUIVALENCE, 1.0)
    run_technique(s, BACKBONE, 0.02)
    run_technique(s, PROBE, 10.0 if s.thorough else 0.05)
    run_technique(s, TRANSITIVE, 0.02)
    run_technique(s, VIVIFY, 0.1)
    run_technique(s, SWEEP, 0.2 if s.thorough else 0.04)


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def _eliminate_round(s: Search) -> cython.bint:
    """Return whether a variable was eliminated."""
    run_technique(s, PURE, 1.0)
    run_technique(s, SUBSUME if is_enabled(s, SUBSUME) else STRENGTHEN, 1.0)
    run_technique(s, BLOCKED, 10.0 if s.thorough else 0.1)
    run_technique(s, AUTARKY, 1.0)
    removed: cython.uint = s.removed
    run_technique(s, SATELITE, 10.0 if s.thorough else 1.0)
    run_technique(s, NIVER, 10.0 if s.thorough else 0.5)
    run_technique(s, ELIMINATE, 1.0 if s.thorough else 0.25)
    if not (is_enabled(s, NIVER) or is_enabled(s, ELIMINATE)):
        run_technique(s, GATES if is_enabled(s, GATES) else DEFINITIONS, 0.5)
    return s.removed > removed


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def schedule_simplification(s: Search) -> cython.void:
    s.due.probe = s.due.eliminate = NEVER
    for number in range(TECHNIQUE_COUNT):
        if is_enabled(s, number):
            s.due.probe = _next_turn(s, 12)
            s.due.eliminate = _next_turn(s, 60)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _next_turn(s: Search, interval: cython.double) -> Count:
    """Phases are rarer on very small and very large formulas."""
    distance: cython.double = log10(s.irredundant_clauses() + 10.0) - 5
    return s.conflicts_from_now(interval * (25 + 4.5 * distance * distance))


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def preprocess(s: Search) -> Done:
    """At level 0, before the first search."""
    if s.due.probe == NEVER or (s.automatic and not s.eager):
        return 0
    s.thorough = True
    shrinking: cython.bint = True
    for _ in range(1 + s.random.below(4) if s.eager else _MOST_ROUNDS):
        size: Count = _formula_size(s)
        if shrinking:
            _probe_round(s)
        _eliminate_round(s)
        shrinking = 50 * (size - _formula_size(s)) > size
        if not shrinking and not raise_elimination_bound(s):
            break
    run_technique(s, FACTOR, 0.2)
    s.thorough = False
    need_watches(s)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _formula_size(s: Search) -> Count:
    return s.irredundant_clauses() + 4 * cython.cast(Count, s.active_variables())


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def hasten_simplification(s: Search) -> cython.void:
    """On a large formula conflicts are slow, so the first phases are also due by effort."""
    if s.eliminate_phases or s.due.probe == NEVER:
        return
    cost: Count = LEAST_EFFORT // 2 + 10 * s.irredundant_clauses()
    if s.search_ticks() > cost and not s.probe_phases:
        s.due.probe = 0
    if s.search_ticks() > 2 * cost:
        s.due.eliminate = 0
