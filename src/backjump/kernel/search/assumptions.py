"""Assumptions: the first decisions of a call, the i-th at level i.

The levels of the last call stay on the trail for as long as the next one assumes the same.

Follows Eén and Sörensson, "Temporal Induction by Incremental SAT Solving", BMC 2003.
"""

import cython

if not cython.compiled:
    from ..core.literals import Done, Lit, negate, variable_of
    from .analyze import clear_analysis, mark_analyzed, mark_clause_analyzed
    from .state import ASSUMED, NO_REASON, Assigned, Search
    from .trail import backtrack, open_level, reason_literals
    from .variables import import_literal, outer_of_name, reserve_levels


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def set_assumptions(s: Search, named: cython.pointer[cython.int], count: cython.size_t) -> Done:
    lit: Lit
    for lit in s.assumptions:
        s.flags[variable_of(lit)] &= ~ASSUMED
    kept: cython.uint = min(s.level, cython.cast(cython.uint, s.assumptions.size()))
    s.assumptions.resize(count)
    for index in range(count):
        lit = import_literal(s, outer_of_name(s, named[index]))
        s.flags[variable_of(lit)] |= ASSUMED
        if s.assumptions[index] != lit:
            kept = min(kept, cython.cast(cython.uint, index))
            s.assumptions[index] = lit
    reserve_levels(s)
    if count or kept or not s.paused:
        backtrack(s, min(kept, cython.cast(cython.uint, count)))


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def assume_next(s: Search) -> cython.bint:
    """False if the next assumption is false."""
    lit: Lit = s.assumptions[s.level]
    if s.values[lit] < 0:
        s.failed = lit
        return False
    open_level(s, lit)
    return True


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def find_core(s: Search) -> Done:
    """Put into `s.clause` the negations of a false assumption and of those that falsify it.

    The one that became false first tends to have the smallest core.
    """
    lit: Lit
    for lit in s.assumptions:
        if s.values[lit] < 0 and s.of(lit).level < s.of(s.failed).level:
            s.failed = lit
    s.clause.clear()
    s.clause.push_back(negate(s.failed))
    mark_analyzed(s, s.failed)
    index: cython.size_t = 0
    while index < s.analyzed.size():
        entry: cython.pointer[Assigned] = cython.address(s.assigned[s.analyzed[index]])
        if entry.reason == NO_REASON:
            s.clause.push_back(negate(s.trail[entry.position]))
        else:
            mark_clause_analyzed(s, reason_literals(s, entry.reason))
        index += 1
    clear_analysis(s)
