"""Adding, shortening and deleting clauses, with their counts, marks and proof steps.

Binary clauses count as irredundant even if they were learned.
"""

import cython
from cython.cimports.libc.string import memcpy

if not cython.compiled:
    from ..core.literals import Done, Lit, negate, variable_of
    from .arena import BINARY, GARBAGE, REDUNDANT, Clause, Lits, Ref, literals_of
    from .proof import prove, refute, retract, write_binary_step
    from .state import TRY_ELIMINATE, TRY_FACTOR, TRY_SUBSUME, Search
    from .trail import learn_unit


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def flag_variables(s: Search, lits: Lits, size: cython.uint, flags: cython.uchar) -> cython.void:
    for index in range(size):
        s.flags[variable_of(lits[index])] |= flags


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def count_clause(s: Search, clause: Clause, change: cython.int) -> cython.void:
    """Account for a clause that comes (1) or goes (-1), and tell the techniques to look again."""
    if clause.flags & REDUNDANT:
        s.counters.redundant_clauses += change
        return
    if clause.size == 2:
        s.counters.binary_clauses += change
    else:
        s.counters.long_clauses += change
    flags: cython.uchar = TRY_SUBSUME | TRY_FACTOR if change > 0 else TRY_ELIMINATE
    flag_variables(s, literals_of(clause), clause.size, flags)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(-1, check=False)
def store_clause(
    s: Search, lits: Lits, size: cython.uint, redundant: cython.bint, glue: cython.uint
) -> Ref:
    """Put a clause of two or more literals in the arena, without watches or a proof step."""
    ref: Ref = s.arena.append(lits, size, REDUNDANT if redundant and size > 2 else 0, glue)
    count_clause(s, s.arena.at(ref), 1)
    if redundant and size > 2:
        s.first_redundant = min(s.first_redundant, ref)
    return ref


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(-1, check=False)
def watch_clause(s: Search, ref: Ref) -> Done:
    """Watch the first two literals. A binary clause thereby leaves the arena."""
    clause: Clause = s.arena.at(ref)
    lits: Lits = literals_of(clause)
    if clause.size == 2:
        clause.flags |= GARBAGE
        ref = BINARY
    s.watches.push(lits[0], lits[1], ref)
    s.watches.push(lits[1], lits[0], ref)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def unwatch_clause(s: Search, ref: Ref) -> cython.void:
    lits: Lits = literals_of(s.arena.at(ref))
    s.watches.remove(lits[0], ref)
    s.watches.remove(lits[1], ref)


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def add_binary(s: Search, first: Lit, second: Lit) -> Done:
    write_binary_step(s, False, first, second)
    s.watches.push(first, second, BINARY)
    s.watches.push(second, first, BINARY)
    s.counters.binary_clauses += 1
    s.flags[variable_of(first)] |= TRY_SUBSUME | TRY_FACTOR
    s.flags[variable_of(second)] |= TRY_SUBSUME | TRY_FACTOR


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def add_redundant(s: Search, glue: cython.uint) -> Ref:
    """Add and watch `s.clause`, of two or more literals. Return its first literal's reason."""
    lits: Lits = s.clause.data()
    if s.clause.size() == 2:
        add_binary(s, lits[0], lits[1])
        return BINARY | lits[1]
    prove(s, lits, s.clause.size())
    ref: Ref = store_clause(s, lits, cython.cast(cython.uint, s.clause.size()), True, glue)
    watch_clause(s, ref)
    s.connected = s.arena.end
    return ref


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def discard_clause(s: Search, clause: Clause) -> cython.void:
    """Drop a clause but leave it in the proof. Its watches go when they are next met."""
    count_clause(s, clause, -1)
    clause.flags |= GARBAGE


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(-1, check=False)
def delete_clause(s: Search, clause: Clause) -> Done:
    assert not clause.flags & GARBAGE
    retract(s, literals_of(clause), clause.size)
    discard_clause(s, clause)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def make_irredundant(s: Search, clause: Clause) -> cython.void:
    """For a learned clause that takes the place of an irredundant one."""
    if clause.flags & REDUNDANT:
        count_clause(s, clause, -1)
        clause.flags &= ~REDUNDANT
        count_clause(s, clause, 1)


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def rewrite_clause(s: Search, clause: Clause, lits: Lits, size: cython.uint) -> Done:
    """Replace an unwatched clause by one that is no longer. A unit is fixed; that needs level 0."""
    if size < 2:
        if size:
            learn_unit(s, lits[0])
        else:
            refute(s)
        return delete_clause(s, clause)
    prove(s, lits, size)
    retract(s, literals_of(clause), clause.size)
    count_clause(s, clause, -1)
    memcpy(literals_of(clause), lits, size * cython.sizeof(Lit))
    s.arena.truncate(clause, size)
    if size == 2:
        clause.flags &= ~REDUNDANT
    count_clause(s, clause, 1)


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def clean_clause(s: Search, clause: Clause) -> cython.bint:
    """At level 0, clear an unwatched clause of fixed literals. False if it is gone."""
    if clause.flags & GARBAGE:
        return False
    lits: Lits = literals_of(clause)
    seen: cython.int = 0
    for index in range(clause.size):
        seen |= s.values[lits[index]]
    if not seen:
        return True
    s.spare.clear()
    for index in range(clause.size):
        if s.values[lits[index]] > 0:
            delete_clause(s, clause)
            return False
        if not s.values[lits[index]]:
            s.spare.push_back(lits[index])
    rewrite_clause(s, clause, s.spare.data(), cython.cast(cython.uint, s.spare.size()))
    return not clause.flags & GARBAGE


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def is_satisfied(s: Search, clause: Clause) -> cython.bint:
    lits: Lits = literals_of(clause)
    for index in range(clause.size):
        if s.values[lits[index]] > 0:
            return True
    return False


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def mark_literals(s: Search, lits: Lits, size: cython.size_t, mark: cython.schar) -> cython.void:
    marks: cython.pointer[cython.schar] = s.marks.data()
    for index in range(size):
        marks[lits[index]] = mark


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def move_best_watch(s: Search, lits: Lits, size: cython.size_t) -> cython.void:
    """Swap to the front a literal that is not false, or else the false one of the highest level."""
    best: cython.size_t = 0
    for index in range(size):
        if s.values[lits[index]] >= 0:
            best = index
            break
        if s.of(lits[index]).level > s.of(lits[best]).level:
            best = index
    lits[0], lits[best] = lits[best], lits[0]


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(-1, check=False)
def drop_redundant_literals(s: Search) -> cython.bint:
    """At level 0, clear `s.clause` of false and repeated literals. False if it always holds."""
    lits: Lits = s.clause.data()
    size: cython.uint = 0
    satisfied: cython.bint = False
    for index in range(s.clause.size()):
        lit: Lit = lits[index]
        satisfied |= s.values[lit] > 0 or s.marks[negate(lit)] != 0
        if not s.values[lit] and not s.marks[lit]:
            s.marks[lit] = 1
            lits[size] = lit
            size += 1
    mark_literals(s, lits, size, 0)
    s.clause.resize(size)
    return not satisfied
