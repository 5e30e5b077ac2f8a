"""Local minimisation: drop a literal if the rest of its reason is in the clause.

Resolving with such a reason removes one literal and adds none.

Follows Beame, Kautz and Sabharwal, "Towards Understanding and Harnessing the Potential of Clause
Learning", JAIR 22, 2004.
"""

import cython

if not cython.compiled:
    from ...core.literals import Lit
    from ..clauses import Clause, Lits
    from .base import Minimization


@cython.final
@cython.cclass
class LocalMinimization(Minimization):
    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def is_redundant(self, lit: Lit) -> cython.bint:
        reason: Clause = self.trail.reason_of(lit)
        literals: Lits = self.clauses.literals(reason)
        for index in range(self.clauses.size(reason)):
            if not self.is_implied(literals[index]):
                return False
        return True
