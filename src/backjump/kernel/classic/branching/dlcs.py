"""Dynamic largest combined sum: the greatest h(x) + h(¬x), with the sign that occurs more often.

Follows Marques-Silva, "The Impact of Branching Heuristics in Propositional Satisfiability
Algorithms", EPIA 1999.
"""

import cython

if not cython.compiled:
    from ...core.literals import Lit
    from .counting import CountingHeuristic


@cython.final
@cython.cclass
class Dlcs(CountingHeuristic):
    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def choose(self) -> Lit:
        self.tally_all()
        return self.commoner_sign(self.top_variable())
