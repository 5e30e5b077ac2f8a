"""When Gauss-Jordan propagation runs: in trials, and on for as long as each trial pays.

Since the clauses propagate first, all that the matrix finds is news. If that is too little, it
sleeps until its ticks are a small share of the search's. While it is awake, simplification must
keep the variables that join its constraints to the rest of the formula.

Binding constraints are the exception: they stand in for clauses, so their matrix always runs.
The sums of rows have no short proof, so a search that writes one gets no constraints.
"""

import cython

if not cython.compiled:
    from ..core.literals import INVALID, NEVER, Count, Done, Var, positive, variable_of
    from .attach import connect
    from .export import fixed_value
    from .gauss_build import build_matrix, variable_stamp
    from .gauss_choice import choose_xors
    from .gauss_matrix import XorMatrix
    from .gauss_propagate import propagate_matrix
    from .intake import restore_clauses
    from .state import IN_MATRIX, Search
    from .trail import backtrack
    from .variables import import_literal


_TRIAL_CONFLICTS = cython.declare(cython.const[cython.double], 2000.0)
_FEWEST_XOR_COLUMNS = cython.declare(cython.const[Count], 16)
# It pays if its finds per conflict are at least this many times its share of the ticks.
_FINDS_PER_SHARE = cython.declare(cython.const[cython.double], 1.0)


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def gauss_step(s: Search, g: XorMatrix) -> cython.bint:
    """Call at a fixpoint of the clauses. False if the search may go on to decide."""
    start: Count = s.counters.ticks
    changed: cython.bint = True
    if s.counters.conflicts >= g.review_at:
        _review(s, g)
    elif g.built_for == variable_stamp(s) or build_matrix(s, g):
        changed = propagate_matrix(s, g)
    g.ticks += s.counters.ticks - start
    return changed


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def bind_xors(s: Search, g: XorMatrix) -> Done:
    """Before the first call, make the constraints part of the formula."""
    g.binding, g.has_news = True, False
    g.review_at, s.due.gauss = NEVER, 0
    g.built_for = variable_stamp(s) - 1
    for xor in range(g.parities.size()):
        g.chosen.push_back(xor)
    for outer in g.members:
        var: Var = variable_of(import_literal(s, positive(outer)))
        s.flags[var] |= IN_MATRIX


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def _review(s: Search, g: XorMatrix) -> Done:
    conflicts: Count = s.counters.conflicts - g.trial_conflicts
    finds: Count = g.implications + g.conflicts - g.trial_finds
    share: cython.double = (g.ticks - g.trial_ticks) / (
        s.search_ticks() - g.trial_search_ticks + 1.0
    )
    if not g.awake or g.has_news:
        _wake(s, g)
    elif finds and finds >= _FINDS_PER_SHARE * share * conflicts:
        g.naps = 0
    else:
        g.naps += 1
        _sleep(s, g, s.conflicts_from_now(conflicts * (g.naps**2 + share / g.effort)))
    if g.awake:
        g.review_at = s.conflicts_from_now(_TRIAL_CONFLICTS)
        g.trial_conflicts, g.trial_search_ticks = s.counters.conflicts, s.search_ticks()
        g.trial_ticks, g.trial_finds = g.ticks, g.implications + g.conflicts


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _sleep(s: Search, g: XorMatrix, until: Count) -> cython.void:
    for var in range(s.variables):
        s.flags[var] &= ~IN_MATRIX
    g.awake = False
    s.due.gauss = g.review_at = until


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def _wake(s: Search, g: XorMatrix) -> Done:
    """For new constraints, the variables that simplification has taken come back."""
    restoring: cython.bint = g.has_news and not g.naps
    if g.has_news:
        choose_xors(g, s.inner.size(), 0 if s.eager else _FEWEST_XOR_COLUMNS)
        s.counters.ticks += g.members.size() + s.inner.size() // 8
        g.linking.resize(s.inner.size())
        g.has_news = False
    if g.chosen.empty():
        g.naps = 0
        _sleep(s, g, NEVER)
        return 0
    backtrack(s, 0)
    for xor in g.chosen:
        for index in range(g.starts[xor], g.starts[xor + 1]):
            outer: Var = g.members[index]
            if g.linking[outer] or fixed_value(s, outer):
                continue
            if s.inner[outer] != INVALID:
                s.flags[s.inner[outer]] |= IN_MATRIX
            elif restoring:
                var: Var = variable_of(import_literal(s, positive(outer)))
                s.flags[var] |= IN_MATRIX
    g.awake = True
    g.built_for = variable_stamp(s) - 1
    s.due.gauss = 0
    if s.tainted:
        restore_clauses(s)
        connect(s)
