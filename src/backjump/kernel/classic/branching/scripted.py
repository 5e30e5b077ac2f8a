"""Given decisions first, then another heuristic. This replays the example of a book or a class."""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ...core.literals import INVALID, Done, Lit
    from ..clauses import Lits
    from ..derivation import Derivation
    from .base import Heuristic


@cython.final
@cython.cclass
class ScriptedHeuristic(Heuristic):
    script: vector[cython.int]  # named literals; one that is not free in its turn is skipped
    played: cython.size_t
    successor: Heuristic

    def __init__(self, script: list[int], successor: Heuristic) -> None:
        super().__init__(successor.workspace)
        for named in script:
            self.script.push_back(named)
        self.successor = successor
        self.learns = successor.learns

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def pick(self) -> Lit:
        while self.played < self.script.size():
            lit: Lit = self.workspace.numbering.find(self.script[self.played])
            self.played += 1
            if lit != INVALID and self.trail.is_free(lit):
                self.insists = True
                return lit
        self.insists = self.successor.insists
        return self.successor.pick()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def grow(self, variables: cython.uint) -> Done:
        self.successor.grow(variables)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def note_input(self, literals: Lits, size: cython.uint) -> cython.void:
        self.successor.note_input(literals, size)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def prepare(self) -> Done:
        self.successor.prepare()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def note_conflict(self, derivation: Derivation) -> Done:
        self.successor.note_conflict(derivation)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def release(self, literals: Lits, size: cython.uint) -> cython.void:
        self.successor.release(literals, size)
