"""What a minimisation does. This base finds no literal redundant, and is `minimize="none"`."""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ...core.literals import Done, Lit, variable_of
    from ..clauses import NO_CLAUSE
    from ..derivation import Derivation
    from ..workspace import Part

# What is known of a variable: whether the clause's literals imply its value.
UNEXPLORED = cython.declare(cython.const[cython.uchar], 0)
IMPLIED = cython.declare(cython.const[cython.uchar], 1)
NOT_IMPLIED = cython.declare(cython.const[cython.uchar], 2)


@cython.cclass
class Minimization(Part):
    verdicts: vector[cython.uchar]  # by variable
    judged: vector[Lit]  # those that have a verdict
    levels: cython.ulonglong  # a bit for each level of the clause, modulo 64

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def is_redundant(self, lit: Lit) -> cython.bint:
        """Whether the clause can do without `lit`, which has a reason."""
        return False

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def grow(self, variables: cython.uint) -> Done:
        self.verdicts.resize(variables, UNEXPLORED)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def minimize(self, derivation: Derivation) -> Done:
        lit: Lit
        self.levels = 0
        for lit in derivation.clause:
            self.judge(lit, IMPLIED)
            self.levels |= self.level_bit(lit)
        kept: cython.size_t = 1
        for index in range(1, derivation.clause.size()):
            lit = derivation.clause[index]
            if self.trail.reason_of(lit) == NO_CLAUSE or not self.is_redundant(lit):
                derivation.clause[kept] = lit
                kept += 1
        derivation.clause.resize(kept)
        for lit in self.judged:
            self.verdicts[variable_of(lit)] = UNEXPLORED
        self.judged.clear()

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def judge(self, lit: Lit, verdict: cython.uchar) -> Done:
        self.verdicts[variable_of(lit)] = verdict
        self.judged.push_back(lit)

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def is_implied(self, lit: Lit) -> cython.bint:
        return self.verdicts[variable_of(lit)] == IMPLIED or self.trail.level_of(lit) == 0

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def level_bit(self, lit: Lit) -> cython.ulonglong:
        return cython.cast(cython.ulonglong, 1) << (self.trail.level_of(lit) & 63)
