"""Equivalent literals: the strongly connected components of the binary implication graph.

Follows Tarjan, "Depth-First Search and Linear Graph Algorithms", SIAM J. Comput. 1972, in the form
that needs one number for each node.
"""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ..core.intrinsics import Struct
    from ..core.literals import Done, Lit, negate, variable_of
    from ..search.arena import BINARY
    from ..search.attach import detach
    from ..search.state import Search
    from ..search.watches import WatchList
    from .base import Pass, is_halted, need_watches
    from .substitute import Equivalences


_FINISHED = cython.declare(cython.const[cython.uint], 0xFFFFFFFF)

if cython.compiled:
    # A literal on the search path: the number that it was given, and its next watch.
    Visit = cython.struct(lit=Lit, number=cython.uint, watch=cython.uint)
else:
    Visit = Struct


@cython.final
@cython.cclass
class EquivalentLiterals(Pass):
    classes: Equivalences
    reach: vector[
        cython.uint
    ]  # by literal: the lowest number that it reaches; 0 until it is visited
    path: vector[Visit]
    open_literals: vector[Lit]  # visited, and not yet in a component
    visited: cython.uint

    def __init__(self) -> None:
        self.classes = Equivalences()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def run(self, s: Search) -> cython.bint:
        if not need_watches(s):
            return False
        self.classes.start(s)
        self.reach.resize(2 * s.variables, 0)
        for root in range(2 * s.variables):
            if not self.reach[root] and not s.values[root]:
                self._enter(root)
                while not self.path.empty() and not is_halted(s):
                    self._step(s)
                if not self.path.empty():
                    break
        if self.classes.merged.empty() or s.refuted:
            return False
        detach(s, False)
        return self.classes.substitute(s)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _enter(self, lit: Lit) -> Done:
        self.visited += 1
        self.reach[lit] = self.visited
        self.path.push_back(Visit(lit, self.visited, 0))
        self.open_literals.push_back(lit)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _step(self, s: Search) -> Done:
        """Descend from the end of the path, or finish it. An edge is read again on the way back."""
        visit: cython.pointer[Visit] = cython.address(self.path[self.path.size() - 1])
        lit: Lit = visit.lit
        watches: WatchList = s.watches.of(negate(lit))
        s.counters.ticks += 1
        for index in range(visit.watch, s.watches.count(negate(lit))):
            implied: Lit = watches[index].blocker
            if watches[index].ref != BINARY or s.values[implied]:
                continue
            if not self.reach[implied]:
                visit.watch = index
                return self._enter(implied)
            self.reach[lit] = min(self.reach[lit], self.reach[implied])
        if self.reach[lit] == visit.number:
            self._close_component(s, lit)
        self.path.pop_back()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _close_component(self, s: Search, root: Lit) -> Done:
        while self.reach[root] != _FINISHED:
            member: Lit = self.open_literals.back()
            self.open_literals.pop_back()
            self.reach[member] = _FINISHED
            both_frozen: cython.bint = s.is_frozen(variable_of(member)) and s.is_frozen(
                variable_of(self.classes.find(root))
            )
            if not both_frozen:
                self.classes.merge(s, member, root)
