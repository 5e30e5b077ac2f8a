"""What a branching heuristic does."""

import cython

if not cython.compiled:
    from ...core.literals import INVALID, Done, Lit, is_negative
    from ..clauses import Lits
    from ..derivation import Derivation
    from ..workspace import Part


@cython.cclass
class Heuristic(Part):
    learns: cython.bint  # it has a use for `note_conflict`
    insists: cython.bint  # saved and preferred phases do not overrule the sign that it picks

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def pick(self) -> Lit:
        """A free literal to decide; INVALID only if the trail satisfies every input clause."""
        return INVALID

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def note_input(self, literals: Lits, size: cython.uint) -> cython.void:
        """The formula has gained a clause."""

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def prepare(self) -> Done:
        """A call begins, and all its clauses are noted."""

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def note_conflict(self, derivation: Derivation) -> Done:
        """A conflict was analysed."""

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def release(self, literals: Lits, size: cython.uint) -> cython.void:
        """These true literals are about to be free."""

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def place(self, lit: Lit) -> cython.longlong:
        """Where `lit` comes in the order that breaks ties: 1, -1, 2, -2, ..."""
        name: cython.longlong = self.workspace.numbering.name(lit)
        return 1 - 2 * name if is_negative(lit) else 2 * name
