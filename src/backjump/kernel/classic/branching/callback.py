"""The user's own heuristic: a Python function that names a free literal.

It is called only while some input clause is not satisfied. If it raises, the search stops in good
order, and the caller gets the error.
"""

import cython

if not cython.compiled:
    from collections.abc import Callable

    from ...core.literals import INVALID, Lit
    from ..workspace import Workspace
    from .base import Heuristic


@cython.final
@cython.cclass
class CallbackHeuristic(Heuristic):
    function: "Callable[[], int]"  # returns a free literal, or raises

    def __init__(self, workspace: Workspace, function: "Callable[[], int]") -> None:
        super().__init__(workspace)
        self.function = function
        self.insists = True
        workspace.residual.wanted = True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def pick(self) -> Lit:
        self.workspace.ticks += self.workspace.residual.refresh()
        if self.workspace.residual.count == 0:
            return INVALID
        lit: Lit = INVALID
        with cython.gil:
            try:
                lit = self.workspace.numbering.find(self.function())
            except BaseException as error:
                self.workspace.control.fail(error)
        self.workspace.control.countdown = 0  # it took an unknown time, so read the clock
        return lit
