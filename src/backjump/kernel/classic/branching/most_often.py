"""The variable that occurs most often in the residual formula, true first.

It is the variable of DLCS without that heuristic's choice of sign; see Marques-Silva, "The Impact
of Branching Heuristics in Propositional Satisfiability Algorithms", EPIA 1999.
"""

import cython

if not cython.compiled:
    from ...core.literals import Lit
    from .counting import CountingHeuristic


@cython.final
@cython.cclass
class MostOften(CountingHeuristic):
    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def choose(self) -> Lit:
        self.tally_all()
        return self.top_variable()
