"""Writing clauses out in the user's numbering."""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ..core.literals import INVALID, Done, Var, positive, variable_of
    from .arena import FIRST_CLAUSE, GARBAGE, REDUNDANT, Clause, Lits, Ref, literals_of
    from .proof import name_of
    from .state import FIXED_FALSE, FIXED_TRUE, PRIVATE, Search


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def fixed_value(s: Search, outer: Var) -> cython.int:
    """1 or -1 if the variable has that value at level 0, and else 0."""
    var: Var = s.inner[outer]
    if var != INVALID:
        return 0 if s.assigned[var].level else s.values[positive(var)]
    return (s.outer_flags[outer] & FIXED_TRUE != 0) - (s.outer_flags[outer] & FIXED_FALSE != 0)


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def export_units(s: Search, names: cython.pointer[vector[cython.int]]) -> Done:
    outer: Var
    for outer in range(s.inner.size()):
        value: cython.int = fixed_value(s, outer)
        if value and not s.outer_flags[outer] & PRIVATE:
            names.push_back(value * s.numbering.names[outer])
            names.push_back(0)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def has_private_variable(s: Search, lits: Lits, size: cython.size_t) -> cython.bint:
    for index in range(size):
        if s.outer_flags[s.outer[variable_of(lits[index])]] & PRIVATE:
            return True
    return False


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def export_clause(
    s: Search, lits: Lits, size: cython.size_t, names: cython.pointer[vector[cython.int]]
) -> Done:
    for index in range(size):
        names.push_back(name_of(s, lits[index]))
    names.push_back(0)


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def export_lemmas(s: Search, names: cython.pointer[vector[cython.int]]) -> Done:
    """The units and the best learned clauses, where they name only the user's variables."""
    if s.refuted:
        names.push_back(0)
        return 0
    export_units(s, names)
    ref: Ref = FIRST_CLAUSE
    while ref != s.arena.end:
        clause: Clause = s.arena.at(ref)
        good: cython.bint = (
            clause.flags & (REDUNDANT | GARBAGE) == REDUNDANT and clause.glue <= s.tier2
        )
        if good and not has_private_variable(s, literals_of(clause), clause.size):
            export_clause(s, literals_of(clause), clause.size, names)
        ref = s.arena.after(ref)
