"""Binary clauses as a graph of implications, solved by its strongly connected components.

The clauses are unsatisfiable exactly if a literal shares a component with its negation. Otherwise
the sign whose component is completed first can be true: nothing leads from it to the other.
The depth-first search keeps its own stack, so a path may be of any length, and it can pause.

Follows Aspvall, Plass and Tarjan, "A Linear-Time Algorithm for Testing the Truth of Certain
Quantified Boolean Formulas", IPL 1979, with the one number a node of Pearce, IPL 2016.
"""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ..core.control import Control
    from ..core.intrinsics import Struct as Vertex
    from ..core.intrinsics import Struct as Visit
    from ..core.intrinsics import prefetch
    from ..core.literals import INVALID, Done, Lit, Var, negate, positive
    from ..standalone.problem import AHEAD

if cython.compiled:
    Visit = cython.struct(lit=Lit, next_edge=cython.uint, number=cython.uint)
    # `start` is its first edge. `label` is 0 before its visit, then the lowest open number that it
    # reaches, and at last its component. Components count down from INVALID, and so stay above
    # all open numbers. Side by side, the two cost one cache miss.
    Vertex = cython.struct(start=cython.uint, label=cython.uint)

_MOST_EDGES = cython.declare(cython.const[cython.size_t], 0xFFFFFFFE)


@cython.final
@cython.cclass
class Implications:
    control: Control
    num_variables: cython.uint
    pairs: vector[Lit]  # two for each binary clause
    origins: vector[cython.uint]  # by binary clause: the clause of the input that gave it
    vertices: vector[Vertex]  # by literal, and one more
    targets: vector[Lit]
    open_literals: vector[Lit]
    visits: vector[Visit]
    next_root: Lit
    fetched: cython.size_t  # the edges that `_prefetch_roots` has passed
    components: cython.uint

    def __init__(self, control: Control) -> None:
        self.control = control

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def add(self, a: Lit, b: Lit, origin: cython.uint) -> Done:
        if self.pairs.size() == _MOST_EDGES:
            with cython.gil:
                raise MemoryError("the graph of implications holds at most 2^32 edges")
        self.pairs.push_back(a)
        self.pairs.push_back(b)
        self.origins.push_back(origin)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def build(self) -> cython.bint:
        """Turn the clauses into edges. False if stopped; the next call starts afresh."""
        self.vertices.clear()  # Cython's `assign` would let `bad_alloc` abort
        self.vertices.resize(2 * self.num_variables + 1, Vertex(0, 0))
        vertices: cython.pointer[Vertex] = self.vertices.data()
        pairs: cython.p_uint = self.pairs.data()
        size: cython.size_t = self.pairs.size()
        for index in range(size):
            prefetch(vertices + negate(pairs[min(index + 2 * AHEAD, size - 1)]))
            vertices[negate(pairs[index])].start += 1
            if self.control.should_stop(1):
                return False
        for lit in range(2 * self.num_variables):
            vertices[lit + 1].start += vertices[lit].start
        self.targets.resize(size)
        targets: cython.p_uint = self.targets.data()
        for index in range(size):
            prefetch(vertices + negate(pairs[min(index + 2 * AHEAD, size - 1)]))
            prefetch(targets + vertices[negate(pairs[min(index + AHEAD, size - 1)])].start)
            source: cython.pointer[Vertex] = vertices + negate(pairs[index])
            source.start -= 1
            targets[source.start] = pairs[index ^ 1]
            if self.control.should_stop(2):
                return False
        return True

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def finished(self) -> cython.bint:
        return self.visits.empty() and self.next_root == 2 * self.num_variables

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def step(self) -> Done:
        """Start at the next literal, follow one edge, or go back along one."""
        if self.visits.empty():
            if not self.vertices[self.next_root].label:
                self._open(self.next_root)
            self.next_root += 1
            self._prefetch_roots()
            return 0
        visit: cython.pointer[Visit] = self.visits.data() + self.visits.size() - 1
        if visit.next_edge == self.vertices[visit.lit + 1].start:
            return self._close()
        target: Lit = self.targets[visit.next_edge]
        if not self.vertices[target].label:
            return self._open(target)
        self.vertices[visit.lit].label = min(
            self.vertices[visit.lit].label, self.vertices[target].label
        )
        visit.next_edge += 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def contradiction(self) -> Lit:
        """A literal that implies its negation and follows from it, or INVALID."""
        for var in range(self.num_variables):
            if self.vertices[positive(var)].label == self.vertices[negate(positive(var))].label:
                return positive(var)
        return INVALID

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def is_true(self, var: Var) -> cython.bint:
        label: cython.uint = self.vertices[positive(var)].label
        opposite: cython.uint = self.vertices[negate(positive(var))].label
        return label > opposite

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def trace(self, source: Lit, origins: cython.pointer[vector[cython.uint]]) -> Done:
        """Add the origins of the edges on a shortest path from `source` to its negation."""
        reached_from = vector[Lit](2 * self.num_variables, INVALID)
        queue = vector[Lit](1, source)
        head: cython.size_t = 0
        lit: Lit
        while reached_from[negate(source)] == INVALID:
            lit = queue[head]
            head += 1
            for edge in range(self.vertices[lit].start, self.vertices[lit + 1].start):
                if reached_from[self.targets[edge]] == INVALID:
                    reached_from[self.targets[edge]] = lit
                    queue.push_back(self.targets[edge])
        next_on_path = vector[Lit](2 * self.num_variables, INVALID)
        lit = negate(source)
        while lit != source:
            next_on_path[reached_from[lit]] = lit
            lit = reached_from[lit]
        for index in range(self.pairs.size()):
            if next_on_path[negate(self.pairs[index])] == self.pairs[index ^ 1]:
                next_on_path[negate(self.pairs[index])] = INVALID
                origins.push_back(self.origins[index >> 1])

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _open(self, lit: Lit) -> Done:
        self.open_literals.push_back(lit)
        self.vertices[lit].label = cython.cast(cython.uint, self.open_literals.size())
        self.visits.push_back(Visit(lit, self.vertices[lit].start, self.vertices[lit].label))
        self._prefetch_targets(self.visits.back())

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _close(self) -> Done:
        """A literal that reaches no earlier one completes a component: all opened since."""
        visit: Visit = self.visits.back()
        self.visits.pop_back()
        if self.vertices[visit.lit].label == visit.number:
            for index in range(visit.number - 1, self.open_literals.size()):
                self.vertices[self.open_literals[index]].label = INVALID - self.components
            self.open_literals.resize(visit.number - 1)
            self.components += 1
        self._prefetch_ancestors()

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def _prefetch_targets(self, visit: Visit) -> cython.void:
        first: cython.size_t = visit.next_edge
        end: cython.size_t = self.vertices[visit.lit + 1].start
        for edge in range(first, min(first + AHEAD, end)):
            prefetch(self.vertices.data() + self.targets[edge])

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def _prefetch_ancestors(self) -> cython.void:
        """A dense graph has one long path, which has left the cache when the search returns."""
        if self.visits.size() >= AHEAD:
            far: Visit = self.visits[self.visits.size() - AHEAD]
            prefetch(self.vertices.data() + far.lit)
            prefetch(self.targets.data() + far.next_edge)
            self._prefetch_targets(self.visits[self.visits.size() - AHEAD // 4])

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def _prefetch_roots(self) -> cython.void:
        """A sparse graph has many small trees, so fetch the top of those to come, in stages."""
        soon: Lit = min(self.next_root + AHEAD, 2 * self.num_variables)
        end: cython.size_t = self.vertices[soon].start
        while self.fetched < end and self.fetched + 2 * AHEAD < self.targets.size():
            edges: cython.p_uint = self.targets.data() + self.fetched
            prefetch(self.vertices.data() + edges[2 * AHEAD])
            prefetch(self.targets.data() + self.vertices[edges[AHEAD]].start)
            below: cython.uint = self.vertices[edges[0]].start
            if below < self.targets.size():
                prefetch(self.vertices.data() + self.targets[below])
            self.fetched += 1
