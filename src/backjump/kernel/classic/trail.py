"""The partial assignment, in the order in which it was made.

Each decision opens a level. Each assigned variable has its level, and an implied one also has the
clause that forced it, its reason. Together the reasons are the implication graph.

Invariant: a literal is assigned at the lowest level at which its reason is unit.
"""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ..core.intrinsics import Struct as Origin
    from ..core.literals import Done, Lit, Var, negate, positive, variable_of
    from .clauses import NO_CLAUSE, Clause

if cython.compiled:
    Origin = cython.struct(level=cython.uint, reason=Clause)


@cython.final
@cython.cclass
class Trail:
    values: vector[cython.schar]  # by literal: 1 is true, -1 false and 0 free
    origins: vector[Origin]  # by variable; stale while it is free
    literals: vector[Lit]  # has room for every variable; the first `size` are assigned
    size: cython.uint
    propagated: cython.uint  # how many literals the propagation scheme has dealt with
    level_starts: vector[cython.uint]  # where levels 1, 2, ... begin
    level: cython.uint
    untouched: cython.uint  # the least size since the residual formula last looked

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def grow(self, variables: cython.uint) -> Done:
        self.values.resize(2 * variables, 0)
        self.origins.resize(variables)
        self.literals.resize(variables, 0)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def variables(self) -> cython.uint:
        return cython.cast(cython.uint, self.literals.size())

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def is_true(self, lit: Lit) -> cython.bint:
        return self.values[lit] > 0

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def is_false(self, lit: Lit) -> cython.bint:
        return self.values[lit] < 0

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def is_free(self, lit: Lit) -> cython.bint:
        return self.values[lit] == 0

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def level_of(self, lit: Lit) -> cython.uint:
        level: cython.uint = self.origins[variable_of(lit)].level
        return level

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def reason_of(self, lit: Lit) -> Clause:
        reason: Clause = self.origins[variable_of(lit)].reason
        return reason

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def recency(self, var: Var) -> cython.uint:
        """The level of `var`. A free variable would come later than all."""
        return self.level + 1 if self.is_free(positive(var)) else self.level_of(positive(var))

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def end_of(self, level: cython.uint) -> cython.uint:
        """How many literals belong to `level` and the levels below."""
        return self.level_starts[level] if level < self.level else self.size

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def assign(self, lit: Lit, reason: Clause) -> cython.void:
        self.origins[variable_of(lit)].level = self.level
        self.origins[variable_of(lit)].reason = reason
        self.literals[self.size] = lit
        self.size += 1
        values: cython.p_schar = self.values.data()
        values[lit] = 1
        values[negate(lit)] = -1

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def open_level(self) -> Done:
        self.level_starts.push_back(self.size)
        self.level += 1

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def decide(self, lit: Lit) -> Done:
        self.open_level()
        self.assign(lit, NO_CLAUSE)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def undo(self, level: cython.uint) -> Done:
        """Free every variable above `level`."""
        end: cython.uint = self.end_of(level)
        values: cython.p_schar = self.values.data()
        literals: cython.pointer[Lit] = self.literals.data()
        for index in range(end, self.size):
            lit: Lit = literals[index]
            values[lit] = values[negate(lit)] = 0
        self.size = end
        self.propagated = min(self.propagated, end)
        self.untouched = min(self.untouched, end)
        self.level_starts.resize(level)
        self.level = level
