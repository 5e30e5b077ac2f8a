"""Assigning and unassigning literals.

With chronological backtracking the trail is not sorted by level: an implied literal has the
highest level among the other literals of its reason, and survives backtracking to that level.

Follows Möhle and Biere, "Backing Backtracking", SAT 2019.
"""

import cython

if not cython.compiled:
    from ..core.literals import INVALID, Done, Lit, Var, negate, positive, variable_of
    from ..share.offer import offer_unit
    from .arena import BINARY, BINARY_CONFLICT, Clause, Lits, literals_of
    from .proof import prove, refute
    from .state import NO_REASON, Assigned, Frame, Phases, Search


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def put_on_trail(s: Search, lit: Lit, level: cython.uint, reason: cython.uint) -> cython.void:
    assert not s.values[lit]
    position: cython.uint = s.trail_size
    s.assigned[variable_of(lit)] = Assigned(level, position, reason, 0)
    s.trail[position] = lit
    s.trail_size = position + 1
    values: cython.pointer[cython.schar] = s.values.data()
    values[lit] = 1
    values[negate(lit)] = -1


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def fix(s: Search, lit: Lit) -> Done:
    """Assign at level 0. The unit enters the proof now, as its reason may soon be deleted."""
    prove(s, cython.address(lit), 1)
    put_on_trail(s, lit, 0, NO_REASON)
    s.fixed += 1
    s.counters.fixed_variables += 1
    if s.sharing:
        offer_unit(s, lit)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(-1, check=False)
def assign(s: Search, lit: Lit, level: cython.uint, reason: cython.uint) -> Done:
    if level:
        put_on_trail(s, lit, level, reason)
    else:
        fix(s, lit)


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def learn_unit(s: Search, lit: Lit) -> Done:
    """At level 0, take a unit that follows by propagation, whatever value it has now."""
    if s.refuted:
        return 0
    if s.values[lit] < 0:
        prove(s, cython.address(lit), 1)
        refute(s)
    elif not s.values[lit]:
        fix(s, lit)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def open_level(s: Search, decision: Lit) -> cython.void:
    """Decide a literal. If it is true already, as an assumption may be, the level stays empty."""
    s.level += 1
    s.frames[s.level] = Frame(decision, s.trail_size, 0, INVALID)
    if not s.values[decision]:
        put_on_trail(s, decision, s.level, NO_REASON)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def backtrack(s: Search, level: cython.uint) -> cython.void:
    """Undo the levels above `level`, saving phases and requeueing variables."""
    if level >= s.level:
        return
    values: cython.pointer[cython.schar] = s.values.data()
    trail: Lits = s.trail.data()
    assigned: cython.pointer[Assigned] = s.assigned.data()
    phases: cython.pointer[Phases] = s.phases.data()
    saving: cython.bint = not s.probing
    start: cython.uint = s.frames[level + 1].start
    kept: cython.uint = start
    for position in range(start, s.trail_size):
        lit: Lit = trail[position]
        var: Var = variable_of(lit)
        if assigned[var].level <= level:
            assigned[var].position = kept
            trail[kept] = lit
            kept += 1
            continue
        values[positive(var)] = values[negate(positive(var))] = 0
        if saving:
            phases[var].saved = 1 - 2 * (lit & 1)
            _requeue(s, var)
    s.trail_size = kept
    s.propagated = min(s.propagated, start)
    s.level = level


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _requeue(s: Search, var: Var) -> cython.void:
    if s.stable:
        s.heap.push(var)
    elif s.queue.links[var].stamp > s.queue.cursor_stamp:
        s.queue.point_at(var)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def highest_level(s: Search, lits: Lits, size: cython.uint) -> cython.uint:
    level: cython.uint = 0
    for index in range(size):
        level = max(level, s.of(lits[index]).level)
    return level


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def reason_literals(s: Search, reason: cython.uint) -> Clause:
    """A reason as a clause. A binary one has just its other literal, until the next call."""
    if not reason & BINARY:
        return s.arena.at(reason)
    clause: Clause = s.arena.at(BINARY_CONFLICT)
    literals_of(clause)[0] = literals_of(clause)[1] = reason ^ BINARY
    return clause
