"""2-SAT in linear time, by the components of the graph of implications.

The proof has one lemma: a literal that implies its own negation is false.
"""

import cython

if not cython.compiled:
    from ...engines.interface import Setup
    from ..core.literals import INVALID, SAT, UNKNOWN, UNSAT, Done, Lit
    from ..standalone.algorithm import Algorithm
    from ..standalone.problem import Problem
    from .implications import Implications


@cython.cclass
class GraphAlgorithm(Algorithm):
    """An algorithm that starts by solving binary clauses, which it derives from each clause."""

    graph: Implications
    encoded: cython.uint

    def __init__(self, problem: Problem, setup: "Setup") -> None:
        Algorithm.__init__(self, problem, setup)
        self.graph = Implications(self.control)
        self.graph.num_variables = problem.num_variables()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def encode(self, clause: cython.uint) -> Done:
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def prepare(self) -> cython.bint:
        while self.encoded < self.problem.num_clauses():
            if self.spend(self.problem.width(self.encoded)):
                return False
            self.encode(self.encoded)
            self.encoded += 1
        return self.graph.build()

    @cython.final
    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def find_components(self) -> cython.bint:
        """False if stopped."""
        while not self.graph.finished():
            if self.exhausted():
                return False
            self.graph.step()
            self.spend(1)
        return True


@cython.final
@cython.cclass
class TwoSat(GraphAlgorithm):
    def message(self) -> str:
        if self.witnesses.empty():
            return ""
        return "the formula is not 2-SAT, since these clauses have more than two literals"

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def encode(self, clause: cython.uint) -> Done:
        lits: cython.p_uint = self.problem.clause(clause)
        if self.problem.width(clause) > 2:
            self.witnesses.push_back(clause)
        elif self.problem.widest <= 2:
            self.graph.add(lits[0], lits[self.problem.width(clause) - 1], clause)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def search(self) -> cython.int:
        if not self.witnesses.empty() or not self.find_components():
            return UNKNOWN
        if self.problem.has_empty_clause:
            return UNSAT
        lit: Lit = self.graph.contradiction()
        if lit != INVALID:
            self.lemmas.add(cython.address(lit), 1)
            return UNSAT
        for var in range(self.problem.num_variables()):
            self.assignment[var] = self.graph.is_true(var)
        return SAT
