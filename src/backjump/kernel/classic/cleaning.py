"""Housekeeping for CDCL: rid the clauses of what the root level settles, and reclaim garbage.

Both take a pass over all clauses, so both wait until the search has done enough to pay for one.
"""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ..core.literals import Count, Done, Lit, variable_of
    from .clauses import INPUT, LEARNED, NO_CLAUSE, Clause, Lits
    from .propagation.base import Propagation
    from .workspace import Part, Workspace

_LEAST_TICKS_BETWEEN_PURGES = cython.declare(cython.const[Count], 100_000)


@cython.final
@cython.cclass
class Cleaner(Part):
    propagation: Propagation
    units_at_purge: cython.uint
    ticks_at_purge: Count
    rest: vector[Lit]

    def __init__(self, workspace: Workspace, propagation: Propagation) -> None:
        super().__init__(workspace)
        self.propagation = propagation

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def clean(self) -> cython.bint:
        """Whether the clauses moved. If so the other parts must follow them."""
        purging: cython.bint = self._is_purge_due()
        if purging:
            self._purge()
        # An observer knows a clause by its place. The search is the same either way.
        if self.workspace.observed:
            return False
        if not purging and self.clauses.wasted < self.clauses.words.size() // 8:
            return False
        self.clauses.compact()
        for index in range(self.trail.size):
            reason: Clause = self.clauses.moved(self.trail.reason_of(self.trail.literals[index]))
            self.trail.origins[variable_of(self.trail.literals[index])].reason = reason
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _is_purge_due(self) -> cython.bint:
        size: Count = self.clauses.words.size() - self.clauses.wasted
        return (
            self.trail.level == 0
            and self.trail.size > self.units_at_purge
            and self.workspace.ticks - self.ticks_at_purge > _LEAST_TICKS_BETWEEN_PURGES + 8 * size
        )

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _purge(self) -> Done:
        self.units_at_purge = self.trail.size
        self.ticks_at_purge = self.workspace.ticks
        clause: Clause = self.clauses.after(NO_CLAUSE)
        while clause:
            kind: cython.uint = self.clauses.kind(clause)
            if kind in (INPUT, LEARNED) and self.workspace.is_satisfied(clause):
                self.workspace.delete(clause)
            elif kind == INPUT:
                self._drop_false_literals(clause)
            clause = self.clauses.after(clause)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _drop_false_literals(self, clause: Clause) -> Done:
        """A clause with fewer than two free literals is left to the propagation that is due."""
        literals: Lits = self.clauses.literals(clause)
        self.rest.clear()
        for index in range(self.clauses.size(clause)):
            if self.trail.is_free(literals[index]):
                self.rest.push_back(literals[index])
        size: cython.uint = cython.cast(cython.uint, self.rest.size())
        if 2 <= size < self.clauses.size(clause):
            self.workspace.prove(self.rest.data(), size)
            shorter: Clause = self.clauses.add(self.rest.data(), size, INPUT)
            self.propagation.attach(shorter)
            self.workspace.announce(b"shorten", shorter)
            self.workspace.delete(clause)
