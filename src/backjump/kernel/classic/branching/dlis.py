"""Dynamic largest individual sum: the literal that satisfies the most clauses, the greatest h(a).

Follows Marques-Silva, "The Impact of Branching Heuristics in Propositional Satisfiability
Algorithms", EPIA 1999.
"""

import cython

if not cython.compiled:
    from ...core.literals import Lit
    from .counting import CountingHeuristic


@cython.final
@cython.cclass
class Dlis(CountingHeuristic):
    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def choose(self) -> Lit:
        self.tally_all()
        return self.top_literal()
