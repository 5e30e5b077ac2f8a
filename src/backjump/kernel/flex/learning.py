"""FLEX's cut: an asserting clause that the bias falsifies.

It is the first UIP's, except that an implied literal on which the trail and the bias disagree is
resolved away, at any level. That ends, since the decisions agree with the bias.

With `free_bias`, the bias of a variable in no clause of Γ simply follows the trail. Neither the
invariants nor the progress of `add` depend on it, and less has to be resolved away.
"""

import cython

if not cython.compiled:
    from ..classic.learning.base import Learning
    from ..classic.workspace import Workspace
    from ..core.literals import Lit, Var, variable_of
    from .gamma import Gamma


@cython.final
@cython.cclass
class BiasCut(Learning):
    gamma: Gamma
    free_bias: cython.bint

    def __init__(self, workspace: Workspace, gamma: Gamma, free_bias: bool) -> None:
        super().__init__(workspace)
        self.gamma = gamma
        self.free_bias = free_bias

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def may_assert(self, lit: Lit) -> cython.bint:
        return self.lean_towards(lit) == lit

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def may_stay(self, lit: Lit) -> cython.bint:
        return self.lean_towards(lit) == lit

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def lean_towards(self, lit: Lit) -> Lit:
        """The bias of the variable of `lit`, after making it `lit` if it is free to change."""
        var: Var = variable_of(lit)
        if self.free_bias and self.gamma.mentions[var] == 0 and not self.gamma.pinned[var]:
            self.gamma.bias[var] = lit
        return self.gamma.bias[var]
