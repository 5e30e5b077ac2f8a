"""Moving clauses from the formula to the reconstruction stack."""

import cython

if not cython.compiled:
    from ..core.literals import Done, variable_of
    from ..search.arena import GARBAGE, REDUNDANT, Clause, Lits, Ref, literals_of
    from ..search.clauses import delete_clause, discard_clause
    from ..search.proof import outer_literal, retract
    from ..search.state import REMOVED, Search
    from .reconstruction import WITNESS


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def open_entry(s: Search, witnesses: Lits, size: cython.uint) -> Done:
    s.stack.starts.push_back(s.stack.words.size())
    _push_list(s, witnesses, size)
    for index in range(size):
        s.outer_flags[s.outer[variable_of(witnesses[index])]] |= WITNESS


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def stack_literals(s: Search, lits: Lits, size: cython.uint) -> Done:
    """Add a clause to the last entry. A later call may restore it, which DRAT could not justify."""
    _push_list(s, lits, size)
    if s.next_private_name:  # there is no later call
        retract(s, lits, size)


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def stack_clause(s: Search, clause: Clause) -> Done:
    stack_literals(s, literals_of(clause), clause.size)
    discard_clause(s, clause)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(-1, check=False)
def _push_list(s: Search, lits: Lits, size: cython.uint) -> Done:
    s.stack.words.push_back(size)
    for index in range(size):
        s.stack.words.push_back(outer_literal(s, lits[index]))


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def forget_removed_variables(s: Search) -> Done:
    """Delete the learned clauses on removed variables, before they are taken for fixed ones."""
    ref: Ref = min(s.first_redundant, s.arena.end)
    while ref != s.arena.end:
        clause: Clause = s.arena.at(ref)
        if clause.flags & (GARBAGE | REDUNDANT) == REDUNDANT:
            flags: cython.uint = 0
            for index in range(clause.size):
                flags |= s.flags[variable_of(literals_of(clause)[index])]
            if flags & REMOVED:
                delete_clause(s, clause)
        ref = s.arena.after(ref)
