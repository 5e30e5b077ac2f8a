"""Reduction: forget most of the learned clauses that have high glue and were not used lately.

Glue counts a clause's levels but the highest. The two tiers adapt to the formula: they hold the
glues that account for 50% and 90% of all uses in conflicts.

Follows Audemard and Simon, "Predicting Learnt Clauses Quality in Modern SAT Solvers", IJCAI 2009.
"""

import cython
from cython.cimports.libc.math import sqrt

if not cython.compiled:
    from ..core.literals import Count, Done, variable_of
    from ..core.sorting import item_of, keyed
    from .arena import (
        GARBAGE,
        MAX_GLUE,
        MAX_USED,
        REASON,
        REDUNDANT,
        Clause,
        Lits,
        Ref,
        literals_of,
    )
    from .attach import detach, reattach
    from .clauses import delete_clause
    from .collect import collect_garbage, flag_reasons
    from .pacing import slow_log
    from .propagate import propagate_root
    from .state import GLUE_BINS, Assigned, Search
    from .trail import backtrack


REDUCE_CONFLICTS = cython.declare(cython.const[cython.double], 1000.0)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def note_use(s: Search, clause: Clause) -> cython.void:
    """A learned clause took part in a conflict. Its glue may have fallen."""
    clause.used = MAX_USED
    if clause.glue > 1:
        clause.glue = _recount_glue(s, clause)
    s.glue_uses[
        s.stable * GLUE_BINS + min(cython.cast(cython.uint, clause.glue), GLUE_BINS - 1)
    ] += 1


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _recount_glue(s: Search, clause: Clause) -> cython.uint:
    """This counts the highest level too, so only a fall by two levels promotes a clause."""
    s.level_stamp += 1
    stamp: Count = s.level_stamp
    stamps: cython.pointer[Count] = s.level_stamps.data()
    assigned: cython.pointer[Assigned] = s.assigned.data()
    lits: Lits = literals_of(clause)
    old: cython.uint = clause.glue
    levels: cython.uint = 0
    for index in range(clause.size):
        level: cython.uint = assigned[variable_of(lits[index])].level
        levels += stamps[level] != stamp
        stamps[level] = stamp
        if levels >= old:
            return old
    return levels


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def glue_quantile(
    s: Search, stable: cython.bint, share: cython.double, fallback: cython.uint
) -> cython.uint:
    uses: cython.pointer[Count] = s.glue_uses.data() + stable * GLUE_BINS
    total: Count = 0
    glue: cython.uint
    for glue in range(GLUE_BINS):
        total += uses[glue]
    seen: Count = 0
    for glue in range(GLUE_BINS):
        seen += uses[glue]
        if total and seen >= share * total:
            return glue
    return fallback


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def reduce(s: Search) -> Done:
    s.counters.reductions += 1
    s.due.reduce = s.conflicts_from_now(
        REDUCE_CONFLICTS * sqrt(cython.cast(cython.double, s.counters.reductions))
    )
    s.tier1 = glue_quantile(s, False, 0.5, 2)
    s.tier2 = max(s.tier1, glue_quantile(s, True, 0.9, 6))
    cleaning: cython.bint = _cleaning_is_due(s)
    if cleaning:
        backtrack(s, 0)
        if not propagate_root(s):
            return 0
    start: Ref = min(s.first_redundant, s.arena.end)
    flag_reasons(s, start)
    _delete_useless(s, start)
    if cleaning:
        detach(s, False)
        reattach(s)
    else:
        collect_garbage(s, start)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _cleaning_is_due(s: Search) -> cython.bint:
    """New units are cleared out of the whole formula, if that costs little beside the search."""
    if s.cleaned_at == s.counters.fixed_variables:
        return False
    if not s.eager and s.counters.ticks - s.cleaned_ticks < 100 * s.irredundant_clauses():
        return False
    s.cleaned_ticks = s.counters.ticks
    return True


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def _delete_useless(s: Search, start: Ref) -> Done:
    s.sorter.entries.clear()
    ref: Ref = start
    while ref != s.arena.end:
        clause: Clause = s.arena.at(ref)
        if clause.flags & (REDUNDANT | GARBAGE) == REDUNDANT:
            used: cython.uint = clause.used
            clause.used -= used > 0
            kept: cython.bint = (clause.glue <= s.tier1 and used > 0) or (
                clause.glue <= s.tier2 and used >= MAX_USED - 1
            )
            if not kept and not clause.flags & REASON:
                badness: cython.uint = (cython.cast(cython.uint, clause.glue) << 16) | min(
                    clause.size, MAX_GLUE
                )
                s.sorter.entries.push_back(keyed(~badness, ref))
        ref = s.arena.after(ref)
    s.sorter.sort()
    share: cython.double = 0.9 - 0.4 / slow_log(s.counters.reductions)
    for index in range(cython.cast(cython.size_t, share * s.sorter.entries.size())):
        delete_clause(s, s.arena.at(item_of(s.sorter.entries[index])))
