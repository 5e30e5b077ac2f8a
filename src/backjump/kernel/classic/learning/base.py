"""Conflict analysis: resolve the false clause with reasons, from the end of the trail backwards.

Every resolvent is false under the trail. A scheme says when to stop, by two rules: which literal
may be the one that is left of the current level, and which literals of lower levels may stay.
Literals of the root level are false for good, and are left out.
"""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ...core.literals import Done, Lit, negate, variable_of
    from ..clauses import NO_CLAUSE, Clause, Lits
    from ..derivation import Derivation
    from ..workspace import Part


@cython.cclass
class Learning(Part):
    is_met: vector[cython.uchar]  # by variable
    pending: cython.uint  # the resolvent's literals of the current level

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def may_assert(self, lit: Lit) -> cython.bint:
        """Whether to stop when the implied literal `lit` is all that is left of this level."""
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def may_stay(self, lit: Lit) -> cython.bint:
        """Whether the implied literal `lit` of a lower level may stay."""
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def grow(self, variables: cython.uint) -> Done:
        self.is_met.resize(variables, False)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def derive(self, conflict: Clause, derivation: Derivation) -> Done:
        lit: Lit
        derivation.clear()
        derivation.clause.push_back(0)  # room for the asserted literal
        self.pending = 0
        self._resolve_with(conflict, derivation)
        self._resolve_current_level(derivation)
        self._resolve_lower_levels(derivation)
        for lit in derivation.met:
            self.is_met[variable_of(lit)] = False
        self.workspace.ticks += derivation.resolved.size()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _resolve_current_level(self, derivation: Derivation) -> Done:
        position: cython.uint = self.trail.size
        while True:
            position -= 1
            lit: Lit = self.trail.literals[position]
            if not self.is_met[variable_of(lit)]:
                continue
            self.pending -= 1
            reason: Clause = self.trail.reason_of(lit)
            if self.pending == 0 and (reason == NO_CLAUSE or self.may_assert(lit)):
                derivation.clause[0] = negate(lit)
                return 0
            self._resolve_with(reason, derivation)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _resolve_lower_levels(self, derivation: Derivation) -> Done:
        """The clause is its own work list: a reason adds its new literals at the end."""
        kept: cython.size_t = 1
        unread: cython.size_t = 1
        while unread < derivation.clause.size():
            lit: Lit = derivation.clause[unread]
            unread += 1
            if self.may_stay(negate(lit)) or self.trail.reason_of(lit) == NO_CLAUSE:
                derivation.clause[kept] = lit
                kept += 1
            else:
                self._resolve_with(self.trail.reason_of(lit), derivation)
        derivation.clause.resize(kept)

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _resolve_with(self, clause: Clause, derivation: Derivation) -> Done:
        """Take in the literals of `clause`. The one resolved on was met before, so it stays out."""
        derivation.resolved.push_back(clause)
        literals: Lits = self.clauses.literals(clause)
        for index in range(self.clauses.size(clause)):
            lit: Lit = literals[index]
            if self.is_met[variable_of(lit)] or self.trail.level_of(lit) == 0:
                continue
            self.is_met[variable_of(lit)] = True
            derivation.met.push_back(lit)
            if self.trail.level_of(lit) == self.trail.level:
                self.pending += 1
            else:
                derivation.clause.push_back(lit)
