"""Phase saving: a decision gives its variable the value that it last had.

A backjump or a restart undoes assignments that had no part in the conflict. With their values
saved, the search returns to the parts of the formula that it had solved.

Follows Pipatsrisawat and Darwiche, "A Lightweight Component Caching Scheme for Satisfiability
Solvers", SAT 2007.
"""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ..core.literals import INVALID, Done, Lit, variable_of
    from .clauses import Lits
    from .workspace import Part, Workspace


@cython.final
@cython.cclass
class Phases(Part):
    saving: cython.bint
    # Both hold a literal for each variable, or INVALID.
    saved: vector[Lit]
    preferred: vector[Lit]  # by the user

    def __init__(self, workspace: Workspace, saving: bool) -> None:
        super().__init__(workspace)
        self.saving = saving

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def grow(self, variables: cython.uint) -> Done:
        self.saved.resize(variables, INVALID)
        self.preferred.resize(variables, INVALID)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def save(self, literals: Lits, size: cython.uint) -> cython.void:
        if self.saving:
            for index in range(size):
                self.saved[variable_of(literals[index])] = literals[index]

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def choose(self, proposed: Lit) -> Lit:
        """The user's preference, else the saved value, else what the heuristic proposed."""
        if self.preferred[variable_of(proposed)] != INVALID:
            return self.preferred[variable_of(proposed)]
        saved: Lit = self.saved[variable_of(proposed)]
        return proposed if saved == INVALID else saved
