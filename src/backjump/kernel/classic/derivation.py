"""What the analysis of one conflict found. Heuristics and deletion policies feed on it."""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ..core.literals import Done, Lit
    from .clauses import Clause


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def append_all(target: cython.pointer[vector[Lit]], source: cython.pointer[vector[Lit]]) -> Done:
    """Unlike the assignment of a vector, this turns a lack of memory into `MemoryError`."""
    target.insert(target.end(), source.begin(), source.end())


@cython.final
@cython.cclass
class Derivation:
    clause: vector[Lit]  # the clause to learn; in CDCL the literal to assert comes first
    met: vector[Lit]  # the false literals above the root in the clauses of `resolved`, once each
    resolved: vector[Clause]  # the false clause, and the reasons that were resolved with it

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def clear(self) -> cython.void:
        self.clause.clear()
        self.met.clear()
        self.resolved.clear()
