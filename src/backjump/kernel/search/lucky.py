"""Lucky phases: many formulas fall to one sign and propagation, with no learning at all."""

import cython

if not cython.compiled:
    from ..core.literals import INVALID, Count, Lit, Var, negate, positive
    from .analyze import learn_failed_literals
    from .propagate import propagate, propagate_root
    from .state import Search
    from .trail import backtrack, open_level


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def try_lucky_phases(s: Search) -> cython.bint:
    """At level 0. On success the model is on the trail; otherwise the phases are as before."""
    if s.has_preferences or not s.assumptions.empty():
        return False
    before: Count = s.counters.ticks
    s.probing = True
    found: cython.bint = False
    for attempt in range(4):
        found = _assign_in_order(s, attempt < 2, attempt & 1 == 0)
        if found or s.refuted:
            break
        backtrack(s, 0)
    s.probing = False
    s.simplify_ticks += s.counters.ticks - before
    return found


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def _assign_in_order(s: Search, forward: cython.bint, negative: cython.bint) -> cython.bint:
    """Go through the variables as the user numbered them, where that is at hand."""
    table: cython.pointer[Var] = s.numbering.table.data()
    names: cython.size_t = s.numbering.table.size()
    for index in range(names):
        outer: Var = table[index if forward else names - 1 - index]
        if (
            outer != INVALID
            and s.inner[outer] != INVALID
            and not _try_both_signs(s, positive(s.inner[outer]) | negative)
        ):
            return False
    var: Var
    for var in range(s.variables):
        if not _try_both_signs(s, positive(var) | negative):
            return False
    return True


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(-1, check=False)
def _try_both_signs(s: Search, lit: Lit) -> cython.bint:
    while not s.values[lit]:
        if s.must_stop() or s.counters.propagations >= s.limits.propagations:
            return False
        open_level(s, lit)
        if propagate(s):
            break
        if s.level == 1:
            learn_failed_literals(s)
            if not propagate_root(s):
                return False
            continue
        backtrack(s, s.level - 1)
        open_level(s, negate(lit))
        return propagate(s)
    return True
