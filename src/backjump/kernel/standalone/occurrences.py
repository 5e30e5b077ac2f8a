"""For each literal, the clauses that hold it, all in one array."""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ..core.control import Control
    from ..core.intrinsics import prefetch
    from ..core.literals import Lit
    from .problem import AHEAD, Problem


@cython.final
@cython.cclass
class Occurrences:
    starts: vector[cython.uint]  # by literal, and one more
    clauses: vector[cython.uint]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def build(self, problem: Problem, control: Control) -> cython.bint:
        """False if `control` stopped it."""
        self.starts.clear()
        self.starts.resize(problem.num_literals() + 1, 0)
        lit: Lit
        literals: cython.p_uint = problem.literals.data()
        size: cython.size_t = problem.literals.size()
        for index in range(size):
            prefetch(self.starts.data() + literals[min(index + 2 * AHEAD, size - 1)])
            self.starts[literals[index]] += 1
            if control.should_stop(1):
                return False
        for lit in range(problem.num_literals()):
            self.starts[lit + 1] += self.starts[lit]
        self.clauses.resize(size)
        # Each list fills from its end, which leaves `starts` at its beginning.
        clause: cython.uint = problem.num_clauses()
        while clause:
            clause -= 1
            for position in range(problem.starts[clause], problem.starts[clause + 1]):
                if position >= 2 * AHEAD:
                    prefetch(self.starts.data() + literals[position - 2 * AHEAD])
                    prefetch(self.of(literals[position - AHEAD]))
                lit = literals[position]
                self.starts[lit] -= 1
                self.clauses[self.starts[lit]] = clause
            if control.should_stop(problem.width(clause)):
                return False
        return True

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def of(self, lit: Lit) -> cython.p_uint:
        return self.clauses.data() + self.starts[lit]

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def count(self, lit: Lit) -> cython.uint:
        return self.starts[lit + 1] - self.starts[lit]
