"""Siege's move to front: take the first free literal of a list, and let conflicts reorder it.

The list starts with the literals by falling count of their clauses. A learned clause counts too,
and sends a few of its literals, those of the highest count, to the front.

Invariant: stamps fall along the list, and no literal before `cursor` is free.

Follows Ryan, "Efficient Algorithms for Clause-Learning SAT Solvers", MSc thesis, Simon Fraser
University, 2004.
"""

import cython
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.pair import pair
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ...core.intrinsics import Struct as Link
    from ...core.literals import INVALID, Count, Done, Lit, negate
    from ..clauses import Lits
    from ..derivation import Derivation
    from ..workspace import Workspace
    from .base import Heuristic

if cython.compiled:
    Link = cython.struct(before=Lit, after=Lit, stamp=Count)


@cython.final
@cython.cclass
class Vmtf(Heuristic):
    moves: cython.size_t
    counts: vector[Count]  # by literal
    links: vector[Link]  # by literal
    front: Lit
    cursor: Lit
    clock: Count
    movers: vector[pair[Count, Lit]]  # literals on their way to the front, with negated counts

    def __init__(self, workspace: Workspace, moves: int) -> None:
        super().__init__(workspace)
        self.learns = True
        self.moves = moves
        self.front = self.cursor = INVALID

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def grow(self, variables: cython.uint) -> Done:
        self.counts.resize(2 * variables, 0)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def note_input(self, literals: Lits, size: cython.uint) -> cython.void:
        for index in range(size):
            self.counts[literals[index]] += 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def prepare(self) -> Done:
        """New literals join at the front."""
        for lit in range(self.links.size(), self.counts.size()):
            self.links.push_back(Link(INVALID, INVALID, 0))
            self.movers.push_back(pair[Count, Lit](-self.counts[lit], lit))
        self._move_best(self.movers.size())

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def note_conflict(self, derivation: Derivation) -> Done:
        lit: Lit
        for lit in derivation.clause:
            self.counts[lit] += 1
            self.movers.push_back(pair[Count, Lit](-self.counts[lit], lit))
        self._move_best(min(self.moves, self.movers.size()))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def pick(self) -> Lit:
        while self.cursor != INVALID and not self.trail.is_free(self.cursor):
            self.cursor = self.links[self.cursor].after
        return self.cursor

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def release(self, literals: Lits, size: cython.uint) -> cython.void:
        for index in range(size):
            self._rewind_to(literals[index])
            self._rewind_to(negate(literals[index]))

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def _rewind_to(self, lit: Lit) -> cython.void:
        if self.cursor == INVALID or self.links[lit].stamp > self.links[self.cursor].stamp:
            self.cursor = lit

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _move_best(self, count: cython.size_t) -> Done:
        """The literal of the highest count moves last, and so ends up first."""
        sort(self.movers.begin(), self.movers.end())
        for index in range(count):
            self._move_to_front(self.movers[count - 1 - index].second)
        self.movers.clear()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _move_to_front(self, lit: Lit) -> cython.void:
        if lit == self.front:
            return
        link: Link = self.links[lit]
        if link.before != INVALID:
            self.links[link.before].after = link.after
        if link.after != INVALID:
            self.links[link.after].before = link.before
        if self.front != INVALID:
            self.links[self.front].before = lit
        self.clock += 1
        self.links[lit] = Link(INVALID, self.front, self.clock)
        self.front = self.cursor = lit
