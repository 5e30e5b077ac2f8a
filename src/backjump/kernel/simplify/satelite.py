"""SatELite's loop: strengthen, subsume and eliminate, for as long as that touches anything.

Follows Eén and Biere, "Effective Preprocessing in SAT through Variable and Clause Elimination",
SAT 2005.
"""

import cython

if not cython.compiled:
    from ..core.literals import Count
    from ..search.state import Search
    from .base import Pass, is_exhausted
    from .eliminate import Elimination
    from .subsume import Subsumption
    from .techniques import SATELITE


@cython.final
@cython.cclass
class Satelite(Pass):
    subsumption: Subsumption
    elimination: Elimination

    def __init__(self) -> None:
        self.subsumption = Subsumption()
        self.elimination = Elimination()
        self.subsumption.number = self.elimination.number = SATELITE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def run(self, s: Search) -> cython.bint:
        clauses: Count = s.irredundant_clauses()
        while not is_exhausted(s):
            removed: cython.uint = s.removed
            self.subsumption.run(s)
            self.elimination.run(s)
            if s.removed == removed:
                break
        return s.irredundant_clauses() < clauses
