"""Creating and retiring inner variables."""

import cython

if not cython.compiled:
    from ..core.literals import (
        INVALID,
        Count,
        Done,
        Lit,
        Var,
        is_negative,
        negate,
        positive,
        variable_of,
    )
    from ..simplify.reconstruction import TAINTED, WITNESS
    from .state import (
        FIXED_FALSE,
        FIXED_TRUE,
        FROZEN,
        NO_REASON,
        PRIVATE,
        REMOVED,
        TRY_ELIMINATE,
        Assigned,
        Phases,
        Search,
    )
    from .trail import backtrack, put_on_trail


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def resize_variables(s: Search, count: cython.uint) -> Done:
    """Size every array that is indexed by inner variables or literals."""
    s.values.resize(2 * count)
    s.marks.resize(2 * count)
    s.watches.spans.resize(2 * count)
    s.assigned.resize(count)
    s.trail.resize(count)
    s.flags.resize(count)
    s.outer.resize(count)
    s.phases.resize(count)
    s.queue.links.resize(count)
    s.heap.resize(count)
    s.variables = count
    reserve_levels(s)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(-1, check=False)
def reserve_levels(s: Search) -> Done:
    """Each variable can open a level, and so can each assumption."""
    levels: cython.size_t = s.variables + s.assumptions.size() + 2
    if levels > s.frames.size():
        s.frames.resize(levels + levels // 8)
        s.level_stamps.resize(s.frames.size())


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def new_inner_variable(s: Search, outer: Var) -> Var:
    """Later variables are decided first, in both modes."""
    var: Var = s.variables
    if var == s.trail.capacity() and 2 * cython.cast(Count, var) < s.next_private_name:
        _reserve_variables(s)
    resize_variables(s, var + 1)
    s.outer[var] = outer
    s.inner[outer] = var
    s.flags[var] = TRY_ELIMINATE
    s.phases[var] = Phases(1, 0, 0, 0)
    s.queue.append(var)
    s.queue.point_at(var)
    s.heap.scores[var] = 1.0 - 1.0 / (var + 1)
    if s.stable:
        s.heap.push(var)
    if s.outer_flags[outer] & (FIXED_TRUE | FIXED_FALSE):
        negative: cython.bint = s.outer_flags[outer] & FIXED_FALSE != 0
        backtrack(s, 0)
        put_on_trail(s, positive(var) | negative, 0, NO_REASON)
        s.fixed += 1
    return var


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(-1, check=False)
def outer_of_name(s: Search, named: cython.int) -> Lit:
    lit: Lit = s.numbering.literal(named)
    if variable_of(lit) == s.inner.size():
        s.inner.push_back(INVALID)
        s.outer_flags.push_back(0)
    return lit


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(-1, check=False)
def import_literal(s: Search, lit: Lit) -> Lit:
    """The inner literal for an outer one. Mentioning a witness marks it for restoring."""
    outer: Var = variable_of(lit)
    if s.outer_flags[outer] & WITNESS:
        s.outer_flags[outer] |= TAINTED
        s.tainted = True
    var: Var = s.inner[outer]
    if var == INVALID:
        var = new_inner_variable(s, outer)
    return positive(var) | is_negative(lit)


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def freeze(s: Search, named: cython.int) -> Lit:
    """Keep simplification away from one of the user's literals, and return the inner one."""
    lit: Lit = import_literal(s, outer_of_name(s, named))
    s.flags[variable_of(lit)] |= FROZEN
    return lit


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def new_private_variable(s: Search) -> Var:
    outer: Var = s.numbering.private_variable(s.next_private_name)
    if s.next_private_name:
        s.next_private_name += 1
    s.inner.push_back(INVALID)
    s.outer_flags.push_back(PRIVATE)
    return new_inner_variable(s, outer)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def remove_variable(s: Search, var: Var) -> cython.void:
    """Retire a variable that no irredundant clause holds. The caller deletes the learned ones."""
    assert not s.values[positive(var)] and not s.is_frozen(var)
    s.flags[var] = REMOVED
    s.inner[s.outer[var]] = INVALID
    s.values[positive(var)] = 1
    s.values[negate(positive(var))] = -1
    s.assigned[var] = Assigned(0, 0, NO_REASON, 0)
    s.removed += 1


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def _reserve_variables(s: Search) -> Done:
    """Where the formula's size is known, grow in few steps. A header may overstate it."""
    count: cython.size_t = min(s.next_private_name + 1024, 32 * cython.cast(Count, s.variables))
    s.values.reserve(2 * count)
    s.marks.reserve(2 * count)
    s.watches.spans.reserve(2 * count)
    s.assigned.reserve(count)
    s.trail.reserve(count)
    s.flags.reserve(count)
    s.outer.reserve(count)
    s.phases.reserve(count)
    s.queue.links.reserve(count)
    s.heap.items.reserve(count)
    s.heap.positions.reserve(count)
    s.heap.scores.reserve(count)
    s.frames.reserve(count + count // 4)
    s.level_stamps.reserve(count + count // 4)
