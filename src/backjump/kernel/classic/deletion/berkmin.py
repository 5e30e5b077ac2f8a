"""BerkMin's deletion: a clause stays if it is narrow or active, and the old face a harder test.

A clause's activity is the number of conflicts in whose analysis it took part. The activity that
an old clause needs rises slowly, so that a clause that was useful long ago goes in the end.

Follows Goldberg and Novikov, "BerkMin: A Fast and Robust SAT-Solver", DATE 2002.
"""

import cython

if not cython.compiled:
    from ...core.literals import Count, Done
    from ..clauses import LEARNED, Clause
    from ..derivation import Derivation
    from ..workspace import Workspace
    from .base import Deletion

_CONFLICTS_PER_RISE = cython.declare(cython.const[Count], 1000)


@cython.final
@cython.cclass
class BerkminDeletion(Deletion):
    old_share: cython.double
    young_width: cython.uint
    young_activity: Count
    old_width: cython.uint
    old_activity: Count
    interval: Count  # conflicts between reductions; 0 to reduce at each restart
    conflicts: Count  # since the last reduction

    def __init__(
        self,
        workspace: Workspace,
        old_share: float,
        young_width: int,
        young_activity: int,
        old_width: int,
        old_activity: int,
        interval: int = 0,
    ) -> None:
        super().__init__(workspace)
        self.old_share = old_share
        self.young_width = young_width
        self.young_activity = young_activity
        self.old_width = old_width
        self.old_activity = old_activity
        self.interval = interval

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def note_conflict(self, derivation: Derivation) -> cython.void:
        clause: Clause
        self.conflicts += 1
        for clause in derivation.resolved:
            self.clauses.header(clause).activity += 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def reduce(self, restarted: cython.bint) -> Done:
        if not (self.conflicts >= self.interval if self.interval else restarted):
            return 0
        self.conflicts = 0
        self.workspace.ticks += self.clauses.counts[LEARNED]
        old: Count = cython.cast(Count, self.old_share * self.clauses.counts[LEARNED])
        clause: Clause
        for clause in self.clauses.learned:
            if self.clauses.kind(clause) == LEARNED:
                if self._is_useless(clause, old > 0) and self.workspace.is_deletable(clause):
                    self.workspace.delete(clause)
                old -= 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _is_useless(self, clause: Clause, is_old: cython.bint) -> cython.bint:
        activity: cython.float = self.clauses.header(clause).activity
        if is_old:
            threshold: Count = self.old_activity + self.workspace.conflicts // _CONFLICTS_PER_RISE
            return self.clauses.size(clause) > self.old_width and activity <= threshold
        return self.clauses.size(clause) > self.young_width and activity <= self.young_activity
