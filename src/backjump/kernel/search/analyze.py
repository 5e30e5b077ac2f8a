"""Conflict analysis: resolve along the trail to the first unique implication point (UIP).

The clause grows in `s.clause`, with slot 0 kept for the UIP. Each level's frame counts its
literals there. On the way a reason may turn out to be subsumed by the resolvent; it is then
strengthened on the fly and analysed as the conflict instead.

Follows Zhang et al., "Efficient Conflict Driven Learning in a Boolean Satisfiability Solver",
ICCAD 2001, and Han and Somenzi, "On-the-Fly Clause Improvement", SAT 2009.
"""

import cython

if not cython.compiled:
    from ..core.literals import INVALID, Done, Lit, Var, negate, variable_of
    from .arena import BINARY, BINARY_CONFLICT, GARBAGE, REDUNDANT, Clause, Lits, Ref, literals_of
    from .bump import bump_analyzed
    from .clauses import (
        add_redundant,
        delete_clause,
        make_irredundant,
        move_best_watch,
        rewrite_clause,
        unwatch_clause,
        watch_clause,
    )
    from .learn import backjump, learn_clause
    from .proof import refute
    from .propagate import set_binary_conflict
    from .reduce import note_use
    from .shrink import shrink_clause
    from .state import NO_REASON, Assigned, Frame, Search
    from .trail import assign, backtrack, fix, reason_literals


# The marks of an assigned variable.
ANALYZED = cython.declare(cython.const[cython.uint], 1)
REMOVABLE = cython.declare(cython.const[cython.uint], 2)  # in the clause, or implied by it
POISONED = cython.declare(cython.const[cython.uint], 4)  # known not to be
SHRINKABLE = cython.declare(cython.const[cython.uint], 8)


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def analyze_conflict(s: Search) -> Done:
    """Learn from `s.conflict` and backtrack, or refute the formula."""
    while _reach_conflict_level(s):
        if s.level == 1:
            return learn_failed_literals(s)
        learned: cython.bint = _derive_first_uip(s)
        if learned:
            shrink_clause(s)
            learn_clause(s)
        else:
            bump_analyzed(s)
        clear_analysis(s)
        if learned:
            break


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(-1, check=False)
def _reach_conflict_level(s: Search) -> cython.bint:
    """Backtrack to the conflict's highest level. False if there is nothing to learn."""
    clause: Clause = s.arena.at(s.conflict)
    lits: Lits = literals_of(clause)
    if s.of(lits[0]).level == s.of(lits[1]).level == s.level > 0:
        return True
    if s.conflict != BINARY_CONFLICT:
        unwatch_clause(s, s.conflict)
    move_best_watch(s, lits, clause.size)
    move_best_watch(s, lits + 1, clause.size - 1)
    if s.conflict != BINARY_CONFLICT:
        watch_clause(s, s.conflict)
    level: cython.uint = s.of(lits[0]).level
    second: cython.uint = s.of(lits[1]).level
    if not level:
        refute(s)
        return False
    if second == level:
        backtrack(s, level)
        return True
    backtrack(s, level)
    backjump(s, second)  # the clause is a missed implication
    assign(s, lits[0], second, BINARY | lits[1] if s.conflict == BINARY_CONFLICT else s.conflict)
    return False


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(-1, check=False)
def _derive_first_uip(s: Search) -> cython.bint:
    """False if a strengthened reason has become the conflict."""
    s.clause.resize(1)
    conflict: Ref = s.conflict
    unresolved: cython.uint = 0
    conflict_size: cython.uint = _resolve_long(s, conflict, INVALID, cython.address(unresolved))
    position: cython.uint = s.trail_size
    first_step: cython.bint = True
    while True:
        position = previous_marked(s, position, ANALYZED, s.level)
        pivot: Lit = s.trail[position]
        unresolved -= 1
        if not unresolved:
            s.clause[0] = negate(pivot)
            return True
        reason: cython.uint = s.of(pivot).reason
        if reason & BINARY:
            _resolve_literal(s, reason ^ BINARY, cython.address(unresolved))
        else:
            others: cython.uint = _resolve_long(s, reason, pivot, cython.address(unresolved))
            if others == unresolved + s.clause.size() - 1 and others > 1:
                subsumed: cython.bint = first_step and others < conflict_size
                _strengthen_reason(s, reason, pivot, conflict if subsumed else INVALID)
                return False
        first_step = False


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def previous_marked(
    s: Search, position: cython.uint, mark: cython.uint, level: cython.uint
) -> cython.uint:
    """The last trail position before `position` whose variable has this mark and level."""
    trail: Lits = s.trail.data()
    assigned: cython.pointer[Assigned] = s.assigned.data()
    while True:
        position -= 1
        var: Var = variable_of(trail[position])
        if assigned[var].marks & mark and assigned[var].level == level:
            return position


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(-1, check=False)
def _resolve_long(
    s: Search, ref: Ref, pivot: Lit, unresolved: cython.pointer[cython.uint]
) -> cython.uint:
    """Add a clause to the resolvent. Count its literals but the pivot and the fixed ones."""
    clause: Clause = s.arena.at(ref)
    lits: Lits = literals_of(clause)
    size: cython.uint = 0
    for index in range(clause.size):
        if lits[index] != pivot:
            size += _resolve_literal(s, lits[index], unresolved)
    if clause.flags & REDUNDANT:
        note_use(s, clause)
    return size


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(-1, check=False)
def _resolve_literal(s: Search, lit: Lit, unresolved: cython.pointer[cython.uint]) -> cython.bint:
    """False for a fixed literal, which is left out."""
    entry: cython.pointer[Assigned] = s.of(lit)
    if entry.marks:
        return True
    level: cython.uint = entry.level
    if not level:
        return False
    s.analyzed.push_back(variable_of(lit))
    if level == s.level:
        entry.marks = ANALYZED
        unresolved[0] += 1
        return True
    entry.marks = ANALYZED | REMOVABLE
    s.clause.push_back(lit)
    frame: cython.pointer[Frame] = cython.address(s.frames[level])
    if not frame.count:
        s.levels.push_back(level)
    frame.count += 1
    frame.earliest = min(frame.earliest, entry.position)
    return True


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def _strengthen_reason(s: Search, ref: Ref, pivot: Lit, subsumed: Ref) -> Done:
    """Remove the pivot from its reason, which becomes the conflict."""
    clause: Clause = s.arena.at(ref)
    lits: Lits = literals_of(clause)
    s.spare.clear()
    for index in range(clause.size):
        if lits[index] != pivot and s.of(lits[index]).level:
            s.spare.push_back(lits[index])
    move_best_watch(s, s.spare.data(), s.spare.size())
    move_best_watch(s, s.spare.data() + 1, s.spare.size() - 1)
    if clause.flags & GARBAGE:  # subsumed while it was a reason; it has left the proof
        s.clause.swap(s.spare)
        s.conflict = add_redundant(s, cython.cast(cython.uint, s.clause.size()) - 1)
        if s.clause.size() == 2:
            set_binary_conflict(s, s.clause[0], s.clause[1])
        return 0
    unwatch_clause(s, ref)
    rewrite_clause(s, clause, s.spare.data(), cython.cast(cython.uint, s.spare.size()))
    if subsumed != INVALID and not s.arena.at(subsumed).flags & GARBAGE:
        if not s.arena.at(subsumed).flags & REDUNDANT:
            make_irredundant(s, clause)
        delete_clause(s, s.arena.at(subsumed))
    watch_clause(s, ref)
    s.conflict = ref
    if clause.size == 2:
        set_binary_conflict(s, lits[0], lits[1])
    s.counters.strengthened += 1


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def clear_analysis(s: Search) -> cython.void:
    assigned: cython.pointer[Assigned] = s.assigned.data()
    var: Var
    for var in s.analyzed:
        assigned[var].marks = 0
    for var in s.minimized:
        assigned[var].marks = 0
    level: cython.uint
    for level in s.levels:
        s.frames[level].count = 0
        s.frames[level].earliest = INVALID
    s.analyzed.clear()
    s.minimized.clear()
    s.levels.clear()


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(-1, check=False)
def mark_analyzed(s: Search, lit: Lit) -> cython.bint:
    """Whether the literal's variable is newly marked. Fixed ones never are."""
    entry: cython.pointer[Assigned] = s.of(lit)
    if entry.marks & ANALYZED or not entry.level:
        return False
    entry.marks |= ANALYZED
    s.analyzed.push_back(variable_of(lit))
    return True


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(-1, check=False)
def mark_clause_analyzed(s: Search, clause: Clause) -> cython.uint:
    """Return how many variables are newly marked."""
    count: cython.uint = 0
    for index in range(clause.size):
        count += mark_analyzed(s, literals_of(clause)[index])
    return count


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def learn_failed_literals(s: Search) -> Done:
    """After a conflict at level 1, fix the negation of every UIP and return to level 0."""
    s.clause.clear()
    unresolved: cython.uint = mark_clause_analyzed(s, s.arena.at(s.conflict))
    position: cython.uint = s.trail_size
    while unresolved:
        position = previous_marked(s, position, ANALYZED, 1)
        pivot: Lit = s.trail[position]
        unresolved -= 1
        if not unresolved:
            s.clause.push_back(negate(pivot))
        if s.of(pivot).reason != NO_REASON:
            unresolved += mark_clause_analyzed(s, reason_literals(s, s.of(pivot).reason))
    if not s.probing:
        bump_analyzed(s)
    clear_analysis(s)
    backtrack(s, 0)
    for index in range(s.clause.size()):
        fix(s, s.clause[index])
