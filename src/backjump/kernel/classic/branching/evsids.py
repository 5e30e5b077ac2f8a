"""Exponential VSIDS: the variable that the analyses of recent conflicts met most.

Rather than let every score decay after each conflict, it lets the bump grow. That gives the same
order, and touches only the variables that were met.

Follows Eén and Sörensson, "An Extensible SAT-solver", SAT 2003.
"""

import cython

if not cython.compiled:
    from ...core.literals import Done, Lit, Var, variable_of
    from ..derivation import Derivation
    from ..workspace import Workspace
    from .ranking import VariableRanking

_GREATEST_VARIABLE_BUMP = cython.declare(cython.const[cython.double], 1e100)


@cython.final
@cython.cclass
class Evsids(VariableRanking):
    decay: cython.double
    bump: cython.double

    def __init__(self, workspace: Workspace, decay: float) -> None:
        super().__init__(workspace)
        self.learns = True
        self.decay = decay
        self.bump = 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def first_score(self, var: Var) -> cython.double:
        """A seed shuffles the first order, by scores that one bump outweighs."""
        return self.workspace.random.fraction() * 1e-5 if self.workspace.seeded else 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def note_conflict(self, derivation: Derivation) -> Done:
        lit: Lit
        for lit in derivation.met:
            self.heap.update(variable_of(lit), self.heap.scores[variable_of(lit)] + self.bump)
        self.bump /= self.decay
        if self.bump > _GREATEST_VARIABLE_BUMP:
            self.heap.rescale(1 / self.bump)
            self.bump = 1
