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
    from ..core.literals import INVALID, Done, Lit, Var, negate, positive

if cython.compiled:
    Visit = cython.struct(lit=Lit, next_edge=cython.uint, number=cython.uint)
else:
    from dataclasses import dataclass

    @dataclass
    class Visit:
        lit: Lit
        next_edge: int
        number: int


_MOST_EDGES = cython.declare(cython.const[cython.size_t], 0xFFFFFFFE)


@cython.final
@cython.cclass
class Implications:
    control: Control
    num_variables: cython.uint
    pairs: vector[Lit]  # two for each binary clause
    origins: vector[cython.uint]  # by binary clause: the clause of the input that gave it
    starts: vector[cython.uint]  # by literal, and one more
    targets: vector[Lit]
    # By literal: 0 before its visit, then the lowest open number that it reaches, and at last its
    # component. Components count down from INVALID, and so stay above all open numbers.
    labels: vector[cython.uint]
    open_literals: vector[Lit]
    visits: vector[Visit]
    next_root: Lit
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
        self.starts.clear()
        self.starts.resize(2 * self.num_variables + 1, 0)
        lit: Lit
        for lit in self.pairs:
            self.starts[negate(lit)] += 1
            if self.control.should_stop(1):
                return False
        for lit in range(2 * self.num_variables):
            self.starts[lit + 1] += self.starts[lit]
        self.targets.resize(self.pairs.size())
        for index in range(self.pairs.size()):
            lit = negate(self.pairs[index])
            self.starts[lit] -= 1
            self.targets[self.starts[lit]] = self.pairs[index ^ 1]
            if self.control.should_stop(2):
                return False
        self.labels.clear()
        self.labels.resize(2 * self.num_variables, 0)
        return True

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def finished(self) -> cython.bint:
        return self.visits.empty() and self.next_root == self.labels.size()

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def step(self) -> Done:
        """Start at the next literal, follow one edge, or go back along one."""
        if self.visits.empty():
            if not self.labels[self.next_root]:
                self._open(self.next_root)
            self.next_root += 1
            return 0
        visit: cython.pointer[Visit] = self.visits.data() + self.visits.size() - 1
        if visit.next_edge == self.starts[visit.lit + 1]:
            return self._close()
        target: Lit = self.targets[visit.next_edge]
        if not self.labels[target]:
            return self._open(target)
        self.labels[visit.lit] = min(self.labels[visit.lit], self.labels[target])
        visit.next_edge += 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def contradiction(self) -> Lit:
        """A literal that implies its negation and follows from it, or INVALID."""
        for var in range(self.num_variables):
            if self.labels[positive(var)] == self.labels[negate(positive(var))]:
                return positive(var)
        return INVALID

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def is_true(self, var: Var) -> cython.bint:
        return self.labels[positive(var)] > self.labels[negate(positive(var))]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def trace(self, source: Lit, origins: cython.pointer[vector[cython.uint]]) -> Done:
        """Add the origins of the edges on a shortest path from `source` to its negation."""
        reached_from = vector[Lit](self.labels.size(), INVALID)
        queue = vector[Lit](1, source)
        head: cython.size_t = 0
        lit: Lit
        while reached_from[negate(source)] == INVALID:
            lit = queue[head]
            head += 1
            for edge in range(self.starts[lit], self.starts[lit + 1]):
                if reached_from[self.targets[edge]] == INVALID:
                    reached_from[self.targets[edge]] = lit
                    queue.push_back(self.targets[edge])
        next_on_path = vector[Lit](self.labels.size(), INVALID)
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
        self.labels[lit] = cython.cast(cython.uint, self.open_literals.size())
        self.visits.push_back(Visit(lit, self.starts[lit], self.labels[lit]))

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _close(self) -> Done:
        """A literal that reaches no earlier one completes a component: all opened since."""
        visit: Visit = self.visits.back()
        self.visits.pop_back()
        if self.labels[visit.lit] == visit.number:
            for index in range(visit.number - 1, self.open_literals.size()):
                self.labels[self.open_literals[index]] = INVALID - self.components
            self.open_literals.resize(visit.number - 1)
            self.components += 1
