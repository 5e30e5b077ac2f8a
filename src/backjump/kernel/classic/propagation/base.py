"""What a propagation scheme does.

All schemes reach the same assignment, or all reach a conflict. They differ in what they visit on
the way, and in what they must undo. Each skips the garbage that it meets.
"""

import cython

if not cython.compiled:
    from ...core.literals import Done
    from ..clauses import NO_CLAUSE, Clause
    from ..workspace import Part


@cython.cclass
class Propagation(Part):
    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def attach(self, clause: Clause) -> Done:
        """Look after a clause of two or more literals.

        Either its first two are not false, or the first is true and the second is the false
        literal of the highest level.
        """

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def propagate(self, end: cython.uint) -> Clause:
        """Deal with the literals of the trail before position `end`. Returns a false clause."""
        return NO_CLAUSE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def undo(self, start: cython.uint) -> cython.void:
        """The literals of the trail from position `start` on are about to be free."""

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def marks(self, clause: Clause) -> cython.ulonglong:
        """For display: two numbers that sum up what the scheme knows of a clause."""
        return 0

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def pair_of(self, high: cython.uint, low: cython.uint) -> cython.ulonglong:
        return cython.cast(cython.ulonglong, high) << 32 | low
