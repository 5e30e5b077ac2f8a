"""Takes the user's clauses and hands them to the search one at a time, in its own numbering.

Clauses wait here until the next call needs them. Their new variables are then numbered together
in the user's order, which keeps neighbours in the formula neighbours in memory.
"""

import cython
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ..core.literals import INVALID, Lit, negate
    from ..core.numbering import Numbering
    from ..core.packing import packed_data
    from .workspace import Part, Workspace


@cython.final
@cython.cclass
class Intake(Part):
    waiting: vector[cython.int]  # clauses, each ended by 0
    taken: cython.size_t  # how much of `waiting` is handed over
    newcomers: Numbering  # the variables that the search does not know yet
    clause: vector[Lit]  # what `take` found
    in_clause: vector[cython.uchar]  # by literal

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.newcomers = Numbering()

    @cython.cfunc
    def put(self, clauses: bytes) -> cython.void:
        self.mention(clauses)
        first: cython.p_int = packed_data(clauses)
        self.waiting.insert(self.waiting.end(), first, first + len(clauses) // 4)

    @cython.cfunc
    def mention(self, literals: bytes) -> cython.void:
        """Note the variables of packed literals."""
        named: cython.p_int = packed_data(literals)
        for index in range(len(literals) // 4):
            if named[index] and self.workspace.numbering.find(named[index]) == INVALID:
                self.newcomers.literal(named[index])

    @cython.cfunc
    def number_newcomers(self) -> cython.void:
        if self.newcomers.size():
            sort(self.newcomers.names.begin(), self.newcomers.names.end())
            for index in range(self.newcomers.size()):
                self.workspace.numbering.literal(self.newcomers.names[index])
            self.newcomers = Numbering()
            self.in_clause.resize(2 * self.workspace.numbering.size(), False)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def take(self) -> cython.bint:
        """Fill `clause` with the next clause that is no tautology. False if there is none."""
        while self.taken < self.waiting.size():
            if self._read_clause():
                return True
        self.taken = 0
        self.waiting.clear()
        self.waiting.shrink_to_fit()
        return False

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _read_clause(self) -> cython.bint:
        """Read one clause, with each literal once. False if it holds both signs of a variable."""
        lit: Lit
        tautology: cython.bint = False
        self.clause.clear()
        while self.waiting[self.taken]:
            lit = self.workspace.numbering.find(self.waiting[self.taken])
            tautology |= self.in_clause[negate(lit)]
            if not self.in_clause[lit]:
                self.in_clause[lit] = True
                self.clause.push_back(lit)
            self.taken += 1
        self.taken += 1
        for lit in self.clause:
            self.in_clause[lit] = False
        return not tautology
