"""The proof hooks. Every change to the clauses passes through one of these.

A clause is always added before the one that it replaces is deleted, and units are never deleted.
"""

import cython

if not cython.compiled:
    from ..core.literals import Done, Lit, is_negative, positive, variable_of
    from .arena import Lits
    from .state import Search


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def outer_literal(s: Search, lit: Lit) -> Lit:
    return positive(s.outer[variable_of(lit)]) | is_negative(lit)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def name_of(s: Search, lit: Lit) -> cython.int:
    return s.numbering.name(outer_literal(s, lit))


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def _write_step(s: Search, deletion: cython.bint, lits: Lits, size: cython.size_t) -> Done:
    s.proof.begin(deletion, size)
    for index in range(size):
        s.proof.literal(name_of(s, lits[index]))
    s.proof.end()


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(-1, check=False)
def prove(s: Search, lits: Lits, size: cython.size_t) -> Done:
    if s.proof.enabled:
        _write_step(s, False, lits, size)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(-1, check=False)
def retract(s: Search, lits: Lits, size: cython.size_t) -> Done:
    if s.proof.enabled and size > 1:
        _write_step(s, True, lits, size)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(-1, check=False)
def write_binary_step(s: Search, deletion: cython.bint, first: Lit, second: Lit) -> Done:
    if s.proof.enabled:
        s.proof.begin(deletion, 2)
        s.proof.literal(name_of(s, first))
        s.proof.literal(name_of(s, second))
        s.proof.end()


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def refute(s: Search) -> Done:
    """Record that the empty clause follows by unit propagation."""
    if not s.refuted:
        s.refuted = True
        prove(s, cython.NULL, 0)
