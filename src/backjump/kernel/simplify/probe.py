"""Failed-literal probing: a literal that propagates to a conflict is false.

Follows Freeman, "Improvements to Propositional Satisfiability Search Algorithms", 1995.
"""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ..core.literals import Lit
    from ..search.analyze import learn_failed_literals
    from ..search.propagate import propagate, propagate_root
    from ..search.state import Search
    from ..search.trail import backtrack, open_level
    from .base import Pass, is_exhausted, need_watches
    from .techniques import PROBE


@cython.final
@cython.cclass
class Probing(Pass):
    harmless_at: vector[
        cython.uint
    ]  # by literal: 1 + the number of units when a good probe implied it

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def run(self, s: Search) -> cython.bint:
        """Go round the literals until a whole turn finds nothing."""
        if not need_watches(s):
            return False
        fixed: cython.uint = s.fixed
        literals: cython.uint = 2 * s.variables
        self.harmless_at.resize(literals, 0)
        fruitless: cython.uint = 0
        while fruitless < literals and not is_exhausted(s):
            lit: Lit = s.techniques[PROBE].cursor % literals
            s.techniques[PROBE].cursor = lit + 1
            fruitless = 0 if self._fails(s, lit) else fruitless + 1
        return s.fixed > fixed

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _fails(self, s: Search, lit: Lit) -> cython.bint:
        if s.values[lit] or self.harmless_at[lit] == s.fixed + 1:
            return False
        open_level(s, lit)
        if not propagate(s):
            learn_failed_literals(s)
            propagate_root(s)
            return True
        for position in range(s.frames[1].start, s.trail_size):
            self.harmless_at[s.trail[position]] = s.fixed + 1
        backtrack(s, 0)
        return False
