"""What a deletion policy does. This base keeps every clause, and is `deletion="none"`."""

import cython

if not cython.compiled:
    from ...core.literals import Done
    from ..clauses import Clause
    from ..derivation import Derivation
    from ..workspace import Part


@cython.cclass
class Deletion(Part):
    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def note_conflict(self, derivation: Derivation) -> cython.void:
        """A conflict was analysed."""

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def note_learned(self, clause: Clause) -> Done:
        """The policy is now in charge of `clause`."""

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def reduce(self, restarted: cython.bint) -> Done:
        """Delete what is due. The search calls this whenever it has gone back."""
