"""Bumping: the variables of a conflict move up in the order of the current mode."""

import cython

if not cython.compiled:
    from ..core.literals import Done, Var
    from ..core.sorting import item_of, keyed
    from .analyze import ANALYZED, mark_analyzed, mark_clause_analyzed
    from .arena import BINARY
    from .pacing import is_delayed, mean, record_outcome
    from .state import NO_REASON, Search

_SCORE_DECAY = cython.declare(cython.const[cython.double], 0.95)
_LARGEST_SCORE = cython.declare(cython.const[cython.double], 1e150)
_REASON_DECISION_RATE = cython.declare(cython.const[cython.double], 10.0)
_REASON_GROWTH = cython.declare(cython.const[cython.size_t], 10)


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def bump_analyzed(s: Search) -> Done:
    var: Var
    if s.stable:
        for var in s.analyzed:
            s.heap.update(var, s.heap.scores[var] + s.score_increment)
        s.score_increment /= _SCORE_DECAY
        if s.score_increment > _LARGEST_SCORE:
            s.heap.rescale(1.0 / s.score_increment)
            s.score_increment = 1.0
        return 0
    # The variables keep their relative order. All are assigned, so the cursor stays valid.
    s.sorter.entries.resize(s.analyzed.size())
    for index in range(s.analyzed.size()):
        var = s.analyzed[index]
        s.sorter.entries[index] = keyed(s.queue.links[var].stamp, var)
    s.sorter.sort()
    for index in range(s.analyzed.size()):
        s.queue.move_to_front(item_of(s.sorter.entries[index]))


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(-1, check=False)
def bump_reason_side(s: Search) -> Done:
    """Mark for bumping the variables in the reasons of the learned clause, unless they are many."""
    if mean(cython.address(s.mode().decision_rate)) >= _REASON_DECISION_RATE:
        return 0
    if is_delayed(cython.address(s.reason_bumping)):
        return 0
    before: cython.size_t = s.analyzed.size()
    for index in range(s.clause.size()):
        reason: cython.uint = s.of(s.clause[index]).reason
        if reason == NO_REASON:
            continue
        if reason & BINARY:
            mark_analyzed(s, reason ^ BINARY)
        else:
            s.counters.ticks += 1
            mark_clause_analyzed(s, s.arena.at(reason))
        if s.analyzed.size() > _REASON_GROWTH * before:
            break
    fitted: cython.bint = s.analyzed.size() <= _REASON_GROWTH * before
    record_outcome(cython.address(s.reason_bumping), fitted)
    while not fitted and s.analyzed.size() > before:
        s.assigned[s.analyzed.back()].marks &= ~ANALYZED
        s.analyzed.pop_back()
