"""Jeroslow-Wang: the literal with the greatest sum of 2^-width over its clauses.

A clause of width w rules out the share 2^-w of all assignments, so this literal clears the most.

Follows Jeroslow and Wang, "Solving Propositional Satisfiability Problems", Annals of Mathematics
and Artificial Intelligence 1, 1990.
"""

import cython
from cython.cimports.libc.math import ldexp

if not cython.compiled:
    from ...core.literals import Lit
    from .counting import CountingHeuristic


@cython.final
@cython.cclass
class JeroslowWang(CountingHeuristic):
    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def choose(self) -> Lit:
        # Weights are relative to the narrowest clause, so that they cannot all round to zero.
        least: cython.int = self.residual.least_width_above(0)
        self.clear_tally()
        for index in range(self.residual.count):
            width: cython.int = self.residual.width(index)
            self.tally_clause(index, ldexp(1.0, least - width))
        return self.top_literal()
