"""What an engine offers: units, equivalences, and learned or vivified clauses of low glue.

Invariant: whatever has no private variable follows from the input, since simplification only
removes clauses, adds implied ones and defines private variables. Symmetry breaking counts as input:
only the first thread adds such clauses, and only in a single call without assumptions.

Each reader gets a copy of the clause in the proof, which is the reader's to delete.

The choice follows Fleury and Biere, "Scalable Proof Producing Multi-Threaded SAT Solving with
Gimsatul through Sharing instead of Copying Clauses", POS 2022.
"""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ..core.literals import Done, Lit, negate
    from ..search.arena import Lits
    from ..search.export import has_private_variable
    from ..search.pacing import mean
    from ..search.proof import name_of, prove
    from ..search.state import Search

_LONGEST_SHARED = cython.declare(cython.const[cython.size_t], 100)
_GLUE_SHARE = cython.declare(cython.const[cython.double], 0.75)  # of the average glue


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def offer_unit(s: Search, lit: Lit) -> Done:
    if not has_private_variable(s, cython.address(lit), 1):
        s.port.units.push_back(name_of(s, lit))


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def offer_clause(s: Search, lits: Lits, size: cython.size_t, glue: cython.uint) -> Done:
    """The clause must be in the proof."""
    if not _is_worth_sharing(s, size, glue) or has_private_variable(s, lits, size):
        return 0
    s.port.message.resize(size)
    for index in range(size):
        s.port.message[index] = name_of(s, lits[index])
    s.port.exported += 1
    peer: cython.uint
    for peer in range(s.port.exchange.peers):
        if s.port.stage(peer, s.port.message.data(), size, glue):
            prove(s, lits, size)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _is_worth_sharing(s: Search, size: cython.size_t, glue: cython.uint) -> cython.bint:
    """The more threads write to a reader, the choosier each is."""
    if size > _LONGEST_SHARED:
        return False
    if size == 2 or glue <= s.tier1 or s.eager:
        return True
    share: cython.double = _GLUE_SHARE / (1 + 0.15 * (s.port.exchange.peers - 1))
    return glue <= share * mean(cython.address(s.mode().slow_glue))


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def offer_equivalence(s: Search, first: Lit, second: Lit) -> Done:
    """Both implications must be in the proof."""
    lits: vector[Lit] = vector[Lit]()
    lits.resize(2)
    for sign in range(2):
        lits[0], lits[1] = first ^ sign, negate(second) ^ sign
        offer_clause(s, lits.data(), 2, 1)
