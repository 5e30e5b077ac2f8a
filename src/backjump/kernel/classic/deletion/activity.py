"""MiniSat's deletion: when there are too many learned clauses, drop the less active half.

A clause gains activity when it takes part in a conflict, and later conflicts count for more.
Clauses of one or two literals stay. The limit starts at a share of the input's clauses and grows
without bound, at intervals that grow too. It has room besides for one reason for each literal
of the trail.

Follows Eén and Sörensson, "An Extensible SAT-solver", SAT 2003.
"""

import cython
from cython.cimports.libcpp.algorithm import nth_element
from cython.cimports.libcpp.pair import pair
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ...core.literals import Done
    from ..clauses import INPUT, LEARNED, Clause
    from ..derivation import Derivation
    from ..workspace import Workspace
    from .base import Deletion

_FIRST_GROWTH_INTERVAL = cython.declare(cython.const[cython.double], 100)
_GROWTH_INTERVAL_FACTOR = cython.declare(cython.const[cython.double], 1.5)
_GREATEST_CLAUSE_BUMP = cython.declare(cython.const[cython.double], 1e20)


@cython.final
@cython.cclass
class ActivityDeletion(Deletion):
    share: cython.double  # the limit, as a share of the input's clauses
    inputs: cython.size_t  # the most input clauses that were held
    growth: cython.double
    growth_interval: cython.double
    conflicts_to_growth: cython.double
    decay: cython.double
    bump: cython.double
    ranking: vector[pair[cython.float, Clause]]

    def __init__(self, workspace: Workspace, share: float, growth: float, decay: float) -> None:
        super().__init__(workspace)
        self.share = share
        self.growth = growth
        self.decay = decay
        self.growth_interval = self.conflicts_to_growth = _FIRST_GROWTH_INTERVAL
        self.bump = 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def note_conflict(self, derivation: Derivation) -> cython.void:
        clause: Clause
        for clause in derivation.resolved:
            if self.clauses.kind(clause) != INPUT:
                self.clauses.header(clause).activity += self.bump
        self.bump /= self.decay
        if self.bump > _GREATEST_CLAUSE_BUMP:
            for clause in self.clauses.learned:
                self.clauses.header(clause).activity /= self.bump
            self.bump = 1
        self.conflicts_to_growth -= 1
        if self.conflicts_to_growth < 1:
            self.growth_interval *= _GROWTH_INTERVAL_FACTOR
            self.conflicts_to_growth = self.growth_interval
            self.share *= self.growth

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def note_learned(self, clause: Clause) -> Done:
        if self.clauses.header(clause).activity == 0:
            self.clauses.header(clause).activity = self.bump

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def reduce(self, restarted: cython.bint) -> Done:
        self.inputs = max(self.inputs, self.clauses.counts[INPUT])
        if self.clauses.counts[LEARNED] > self.share * self.inputs + self.trail.size:
            self._drop_half()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _drop_half(self) -> Done:
        clause: Clause
        self.ranking.clear()
        for clause in self.clauses.learned:
            if self.clauses.kind(clause) == LEARNED and self.clauses.size(clause) > 2:
                activity: cython.float = self.clauses.header(clause).activity
                self.ranking.push_back(pair[cython.float, Clause](activity, clause))
        self.workspace.ticks += self.clauses.counts[LEARNED]
        half: cython.size_t = min(self.clauses.counts[LEARNED] // 2, self.ranking.size())
        nth_element(self.ranking.begin(), self.ranking.begin() + half, self.ranking.end())
        for index in range(half):
            if self.workspace.is_deletable(self.ranking[index].second):
                self.workspace.delete(self.ranking[index].second)
