"""probSAT: flip a variable of a random false clause, with a weight that falls with its breakcount.

The weight is (eps + break)^-cb if no clause has more than three literals, and cb^-break otherwise.
It is the best choice for large satisfiable random formulas near the threshold.

Follows Balint and Schöning, "Choosing Probability Distributions for Stochastic Local Search and
the Role of Make versus Break", SAT 2012.
"""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ...engines.interface import Setup
    from ..core.literals import variable_of
    from ..standalone.problem import Problem
    from .walk import Walk

_LARGEST_BREAK = cython.declare(cython.const[cython.uint], 63)  # larger ones weigh the same


@cython.final
@cython.cclass
class ProbSat(Walk):
    weights: vector[cython.double]  # by breakcount
    running_sums: vector[cython.double]

    def __init__(self, problem: Problem, setup: "Setup") -> None:
        Walk.__init__(self, problem, setup)
        by_width = {3: 2.06, 4: 2.85, 5: 3.7, 6: 5.1}
        cb: cython.double = setup.options["cb"] or by_width.get(max(problem.widest, 3), 5.4)
        eps: cython.double = setup.options["eps"]
        count: cython.int
        for count in range(_LARGEST_BREAK + 1):
            weight: cython.double = (1 + count / eps) ** -cb if problem.widest <= 3 else cb**-count
            self.weights.push_back(max(weight, 1e-300))
        self.running_sums.resize(problem.widest + 1)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def step(self) -> cython.void:
        clause: cython.uint = self.random_false_clause()
        lits: cython.p_uint = self.problem.clause(clause)
        width: cython.uint = self.problem.width(clause)
        sums: cython.p_double = self.running_sums.data()
        total: cython.double = 0
        for index in range(width):
            total += self.weights[min(self.breaks[variable_of(lits[index])], _LARGEST_BREAK)]
            sums[index] = total
        drawn: cython.double = total * self.random.fraction()
        chosen: cython.uint = 0
        for index in range(width - 1):
            chosen += sums[index] <= drawn
        self.flip(lits[chosen])
