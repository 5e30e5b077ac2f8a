"""For each literal, the clauses that hold it, all in one array."""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ..core.control import Control
    from ..core.literals import Lit
    from .problem import Problem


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
        for lit in problem.literals:
            self.starts[lit] += 1
            if control.should_stop(1):
                return False
        for lit in range(problem.num_literals()):
            self.starts[lit + 1] += self.starts[lit]
        self.clauses.resize(problem.literals.size())
        # Each list fills from its end, which leaves `starts` at its beginning.
        clause: cython.uint = problem.num_clauses()
        while clause:
            clause -= 1
            for position in range(problem.starts[clause], problem.starts[clause + 1]):
                lit = problem.literals[position]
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
