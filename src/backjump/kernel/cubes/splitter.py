"""Lookahead as the first half of cube-and-conquer: it names the literal that best splits a cube.

Follows Heule, Kullmann, Wieringa and Biere, "Cube and Conquer: Guiding CDCL SAT Solvers by
Lookaheads", HVC 2011.
"""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ...engines.interface import Budget, Setup
    from ..core.literals import INVALID, UNKNOWN, Lit
    from ..lookahead.path import FALSE
    from ..lookahead.search import Lookahead
    from ..standalone.problem import Problem

_REFINEMENTS = cython.declare(cython.const[cython.int], 3)  # further looks while literals get fixed


@cython.final
@cython.cclass
class Splitter:
    search: Lookahead
    cube: vector[Lit]

    def __init__(self, problem: Problem, setup: "Setup") -> None:
        self.search = Lookahead(problem, setup)

    def split(self, cube: list[int], budget: "Budget") -> tuple[int, int]:
        """The literal to take first, and how many variables are open under `cube`.

        Both are 0 if lookahead settles the cube, or is stopped.
        """
        self.cube.clear()
        for named in cube:
            lit: Lit = self.search.problem.numbering.find(named)
            if lit != INVALID:
                self.cube.push_back(lit)
        self.search.start(budget)
        try:
            with cython.nogil:
                found: cython.bint = self.search.ready() and self._enter() and self._find_branch()
        finally:
            self.search.control.finish()
        if not found:
            return 0, 0
        branch: cython.int = self.search.problem.numbering.name(self.search.first_branch[0])
        return branch, self.search.residual.variables.size()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _enter(self) -> cython.bint:
        while self.search.path.depth():
            self.search.path.leave(False)
        lit: Lit
        for lit in self.cube:
            if self.search.path.values[lit] == FALSE:
                return False
            self.search.path.decide(lit)
        return not self.search.problem.has_empty_clause

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _find_branch(self) -> cython.bint:
        refinements: cython.int = 0
        while not self.search.control.stopped:
            fixed: cython.size_t = self.search.path.trail.size()
            if self.search.examine_node() != UNKNOWN:
                return False
            if not self.search.first_branch.empty():
                if self.search.path.trail.size() == fixed or refinements == _REFINEMENTS:
                    return True
                refinements += 1
        return False
