"""The pure literal rule: make a literal true if its negation is in no unsatisfied clause.

That can only satisfy clauses. So a pure literal is never flipped, causes no conflict and needs no
step in the proof. It does not follow from the clauses, though, so it stays off the root level.

Follows Davis and Putnam, "A Computing Procedure for Quantification Theory", Journal of the ACM 7,
1960.
"""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ..core.literals import Count, Done, Lit, negate
    from .clauses import NO_CLAUSE, Lits
    from .workspace import Part, Workspace


@cython.final
@cython.cclass
class PureLiterals(Part):
    enabled: cython.bint
    occurs: vector[cython.uchar]  # by literal
    count: Count

    def __init__(self, workspace: Workspace, enabled: bool) -> None:
        super().__init__(workspace)
        self.enabled = enabled
        workspace.residual.wanted |= enabled

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def grow(self, variables: cython.uint) -> Done:
        self.occurs.resize(2 * variables, False)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def assign(self) -> cython.bint:
        """Assign all pure literals. False if there is none."""
        if not self.enabled:
            return False
        self.workspace.ticks += self.workspace.residual.refresh()
        literals: Lits = self.workspace.residual.literals.data()
        size: cython.size_t = self.workspace.residual.total_width()
        count_before: Count = self.count
        for index in range(size):
            self.occurs[literals[index]] = True
        for index in range(size):
            if not self.occurs[negate(literals[index])] and self.trail.is_free(literals[index]):
                self._assign_one(literals[index])
        for index in range(size):
            self.occurs[literals[index]] = False
        return self.count > count_before

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _assign_one(self, lit: Lit) -> Done:
        if self.trail.level == 0:
            self.trail.open_level()
        self.trail.assign(lit, NO_CLAUSE)
        self.count += 1
        self.workspace.announce(b"pure", self.workspace.numbering.name(lit))
