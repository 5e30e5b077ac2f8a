"""Shrinking: replace the learned clause's literals of one level by that level's own UIP.

It succeeds only if no new literal of a lower level is needed, so the glue never grows. Where it
fails, the level's literals are minimised one by one.

Follows Fleury and Biere, "Efficient All-UIP Learned Clause Minimization", SAT 2021.
"""

import cython
from cython.cimports.libcpp.algorithm import reverse, sort

if not cython.compiled:
    from ..core.literals import Done, Lit, Var, negate, variable_of
    from .analyze import REMOVABLE, SHRINKABLE, mark_analyzed, previous_marked
    from .arena import BINARY, Clause, Lits, literals_of
    from .minimize import is_implied, reason_is_implied
    from .state import Frame, Search


_NO_UIP = cython.declare(cython.const[Lit], 0xFFFFFFFE)  # INVALID would signal an exception


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(-1, check=False)
def shrink_clause(s: Search) -> Done:
    """Shorten `s.clause`, and leave its literals after the UIP in falling order of level."""
    _group_by_level(s)
    s.clause.resize(1)
    start: cython.uint = 0
    for index in range(s.levels.size()):
        level: cython.uint = s.levels[index]
        group: Lits = s.spare.data() + start
        size: cython.uint = s.frames[level].count - start
        start += size
        uip: Lit = group[0] if size == 1 else _find_level_uip(s, group, size, level)
        if uip == _NO_UIP:
            _minimize_group(s, group, size)
        else:
            s.clause.push_back(uip)
    reverse(s.clause.begin() + 1, s.clause.end())


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(-1, check=False)
def _group_by_level(s: Search) -> Done:
    """Counting sort into `s.spare`. Each frame's count becomes the end of its group."""
    sort(s.levels.begin(), s.levels.end())
    frames: cython.pointer[Frame] = s.frames.data()
    total: cython.uint = 0
    level: cython.uint
    for level in s.levels:
        total, frames[level].count = total + frames[level].count, total
    s.spare.resize(total)
    for index in range(1, s.clause.size()):
        level = s.of(s.clause[index]).level
        s.spare[frames[level].count] = s.clause[index]
        frames[level].count += 1


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(-1, check=False)
def _minimize_group(s: Search, group: Lits, size: cython.uint) -> Done:
    earliest: cython.uint = s.frames[s.of(group[0]).level].earliest
    for index in range(size):
        if s.of(group[index]).position == earliest or not reason_is_implied(s, group[index], 0):
            s.clause.push_back(group[index])


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(-1, check=False)
def _find_level_uip(s: Search, group: Lits, size: cython.uint, level: cython.uint) -> Lit:
    """The false literal that can replace the group, or _NO_UIP."""
    s.shrinkable.clear()
    position: cython.uint = 0
    for index in range(size):
        _mark_shrinkable(s, group[index])
        position = max(position, s.of(group[index]).position + 1)
    resolved: cython.uint = 0
    found: cython.bint = True
    while found:
        position = previous_marked(s, position, SHRINKABLE, level)
        resolved += 1
        if resolved == s.shrinkable.size():
            break
        found = _resolve_within_level(s, s.trail[position], level)
    var: Var
    for var in s.shrinkable:
        s.assigned[var].marks &= ~SHRINKABLE
        if found and not s.assigned[var].marks & REMOVABLE:
            s.assigned[var].marks = REMOVABLE
            s.minimized.push_back(var)
    if not found:
        return _NO_UIP
    s.frames[level].earliest = position
    mark_analyzed(s, s.trail[position])
    return negate(s.trail[position])


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(-1, check=False)
def _mark_shrinkable(s: Search, lit: Lit) -> Done:
    if not s.of(lit).marks & SHRINKABLE:
        s.of(lit).marks |= SHRINKABLE
        s.shrinkable.push_back(variable_of(lit))


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(-1, check=False)
def _resolve_within_level(s: Search, pivot: Lit, level: cython.uint) -> cython.bint:
    reason: cython.uint = s.of(pivot).reason
    if reason & BINARY:
        _mark_shrinkable(s, reason ^ BINARY)
        return True
    s.counters.ticks += 1
    clause: Clause = s.arena.at(reason)
    for index in range(clause.size):
        lit: Lit = literals_of(clause)[index]
        if s.of(lit).level == level:
            _mark_shrinkable(s, lit)
        elif not is_implied(s, lit, 1):
            return False
    return True
