"""Minimisation: a literal of the learned clause can go if the others imply it.

Follows Sörensson and Biere, "Minimizing Learned Clauses", SAT 2009.
"""

import cython

if not cython.compiled:
    from ..core.literals import Lit, negate, variable_of
    from .analyze import POISONED, REMOVABLE
    from .arena import BINARY, Clause, Lits, literals_of
    from .state import NO_REASON, Assigned, Search

_MAX_MINIMIZE_DEPTH = cython.declare(cython.const[cython.uint], 1000)


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def reason_is_implied(s: Search, lit: Lit, depth: cython.uint) -> cython.bint:
    """Whether the clause implies all other literals in the reason of the false `lit`."""
    reason: cython.uint = s.of(lit).reason
    if reason == NO_REASON or depth > _MAX_MINIMIZE_DEPTH:
        return False
    if reason & BINARY:
        return is_implied(s, reason ^ BINARY, depth + 1)
    s.counters.ticks += 1
    clause: Clause = s.arena.at(reason)
    lits: Lits = literals_of(clause)
    for index in range(clause.size):
        if lits[index] != negate(lit) and not is_implied(s, lits[index], depth + 1):
            return False
    return True


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(-1, check=False)
def is_implied(s: Search, lit: Lit, depth: cython.uint) -> cython.bint:
    """Whether the false `lit` is in the clause or follows from it. The outcome is cached."""
    entry: cython.pointer[Assigned] = s.of(lit)
    if entry.marks & REMOVABLE or not entry.level:
        return True
    # What a level's literals imply comes after the earliest of them.
    if entry.marks & POISONED or entry.position <= s.frames[entry.level].earliest:
        return False
    implied: cython.bint = reason_is_implied(s, lit, depth)
    entry.marks |= REMOVABLE if implied else POISONED
    s.minimized.push_back(variable_of(lit))
    return implied
