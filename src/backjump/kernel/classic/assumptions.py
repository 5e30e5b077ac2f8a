"""Assumptions are the first decisions of a call, one a level, and are never flipped.

If the formula refutes them, the implication graph tells which of them were needed: the core.

Follows Eén and Sörensson, "Temporal Induction by Incremental SAT Solving", BMC 2003.
"""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ..core.literals import Done, Lit, negate, variable_of
    from .clauses import NO_CLAUSE, Clause, Lits
    from .workspace import Part


@cython.final
@cython.cclass
class Assumptions(Part):
    literals: vector[Lit]
    blamed: vector[Lit]  # the negations of the assumptions in the core
    is_blamed: vector[cython.uchar]  # by literal
    reached: vector[Lit]
    is_reached: vector[cython.uchar]  # by variable

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def grow(self, variables: cython.uint) -> Done:
        self.is_blamed.resize(2 * variables, False)
        self.is_reached.resize(variables, False)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def clear(self) -> cython.void:
        lit: Lit
        for lit in self.blamed:
            self.is_blamed[lit] = False
        self.blamed.clear()
        self.literals.clear()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def blame(self, negated: Lit) -> Done:
        if not self.is_blamed[negated]:
            self.is_blamed[negated] = True
            self.blamed.push_back(negated)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def blame_causes(self, false_literals: Lits, size: cython.uint) -> Done:
        """Blame the assumptions that helped to make these literals false."""
        lit: Lit
        self._reach(false_literals, size)
        done: cython.size_t = 0
        while done < self.reached.size():
            lit = self.reached[done]
            done += 1
            reason: Clause = self.trail.reason_of(lit)
            if reason != NO_CLAUSE:
                self._reach(self.clauses.literals(reason), self.clauses.size(reason))
            elif self.trail.level_of(lit) <= self.literals.size():
                self.blame(lit)
        for lit in self.reached:
            self.is_reached[variable_of(lit)] = False
        self.reached.clear()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def prove_core(self) -> Done:
        lit: Lit
        for lit in self.blamed:
            if self.is_blamed[negate(lit)]:
                return 0  # the assumptions contradict each other, and DRAT forbids tautologies
        self.workspace.prove(self.blamed.data(), self.blamed.size())

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _reach(self, literals: Lits, size: cython.uint) -> Done:
        for index in range(size):
            lit: Lit = literals[index]
            if not self.is_reached[variable_of(lit)] and self.trail.level_of(lit) > 0:
                self.is_reached[variable_of(lit)] = True
                self.reached.push_back(lit)
