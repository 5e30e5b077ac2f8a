"""WalkSAT: repair a random false clause, greedily or, with probability `noise`, at random.

A flip that breaks no clause is always taken.

Follows Selman, Kautz and Cohen, "Noise Strategies for Improving Local Search", AAAI 1994.
"""

import cython

if not cython.compiled:
    from ...engines.interface import Setup
    from ..core.literals import INVALID, Lit, variable_of
    from ..standalone.problem import Problem
    from .walk import Walk


@cython.final
@cython.cclass
class WalkSat(Walk):
    noise: cython.double

    def __init__(self, problem: Problem, setup: "Setup") -> None:
        Walk.__init__(self, problem, setup)
        self.noise = setup.options["noise"]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def step(self) -> cython.void:
        clause: cython.uint = self.random_false_clause()
        lits: cython.p_uint = self.problem.clause(clause)
        width: cython.uint = self.problem.width(clause)
        chosen: Lit = lits[0]
        least: cython.uint = INVALID
        ties: cython.uint = 0
        for index in range(width):
            count: cython.uint = self.breaks[variable_of(lits[index])]
            if count < least:
                chosen, least, ties = lits[index], count, 1
            elif count == least:
                ties += 1
                if self.random.below(ties) == 0:
                    chosen = lits[index]
        if least > 0 and self.random.fraction() < self.noise:
            chosen = lits[self.random.below(width)]
        self.flip(chosen)
