"""FLEX's two searches, as changes to CDCL.

Pure FLEX takes every decision's value from the bias, and gives every conflict to `Gamma.add`. Γ is
all that it learns. The hybrid does so only up to the first conflict after each restart. From there
to the next restart it is plain CDCL, whose clauses Φ are in the hands of a deletion policy. Since
each such probe makes one `add`, there are finitely many.

Invariant: while the search follows the bias, every decision on the trail agrees with it.
"""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ..classic.cdcl import Cdcl
    from ..classic.clauses import GUARDED, INPUT, LEARNED, NO_CLAUSE, Clause
    from ..classic.derivation import append_all
    from ..classic.search import GO_ON
    from ..core.literals import UNSAT, Count, Done, Lit, Var, variable_of
    from .gamma import Gamma
    from .learning import BiasCut

# Unless the user sets a limit, Φ may hold this many clauses, and ten for each input clause.
_LEAST_LEARNED_LIMIT = cython.declare(cython.const[cython.size_t], 1_000_000)


@cython.cclass
class Flex(Cdcl):
    """What both share: a search that follows the bias."""

    gamma: Gamma
    cut: BiasCut
    stored: vector[Clause]  # by variable: the clause of Γ that concludes on it
    pinned: vector[Lit]  # the assumptions that Γ was built under
    adds: Count
    peak_clauses: cython.size_t

    def configure(self, free_bias: bool) -> None:
        self.gamma = Gamma(self.workspace)
        self.cut = BiasCut(self.workspace, self.gamma, free_bias)

    def statistics(self) -> dict[str, int | float | str]:
        return super().statistics() | {
            "flex_adds": self.adds,
            "flex_peak_clauses": self.peak_clauses,
            "flex_order_steps": self.gamma.order.steps,
        }

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def discard(self, clause: Clause) -> Done:
        """`clause` has left Γ."""

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def outdate_derived_clause(self) -> Done:
        """`add` has stored a resolvent in place of the clause that the analysis derived."""

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def run(self) -> cython.int:
        self._pin_assumptions()
        return Cdcl.run(self)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def choose_phase(self, proposed: Lit) -> Lit:
        return self.cut.lean_towards(Cdcl.choose_phase(self, proposed))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def learn_from(self, conflict: Clause) -> cython.int:
        self.analyze(conflict, self.cut)
        self.gamma.clause.clear()
        append_all(cython.address(self.gamma.clause), cython.address(self.derivation.clause))
        self.adds += 1
        steps_before: Count = self.gamma.order.steps
        concluded: cython.bint = self.gamma.add()
        self.workspace.ticks += self.gamma.order.steps - steps_before
        if not concluded:
            return self._give_up()
        self.backtrack(self._last_sound_level())
        if self.gamma.resolutions:
            self.outdate_derived_clause()
        self._discard_dropped()
        size: cython.uint = cython.cast(cython.uint, self.gamma.clause.size())
        clause: Clause = self.insert(self.gamma.clause.data(), size, GUARDED)
        self.stored[variable_of(self.gamma.clause[0])] = clause
        self.peak_clauses = max(self.peak_clauses, self.clauses.counts[GUARDED])
        self.workspace.announce(b"add", clause)
        return UNSAT if self.refuted else GO_ON

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _last_sound_level(self) -> cython.uint:
        """The highest level below the conflict whose decisions agree with the new bias."""
        conclusion: Lit = self.gamma.clause[0]
        if (
            self.trail.is_false(conclusion)
            and self.trail.level_of(conclusion) > 0
            and self.trail.reason_of(conclusion) == NO_CLAUSE
        ):
            return self.trail.level_of(conclusion) - 1
        return self.trail.level - 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _discard_dropped(self) -> Done:
        var: Var
        for var in self.gamma.dropped:
            self.discard(self.stored[var])
            self.stored[var] = NO_CLAUSE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _give_up(self) -> cython.int:
        """`add` has derived the empty clause, or a clause of negated assumptions."""
        lit: Lit
        if self.gamma.clause.empty():
            return self.refute(NO_CLAUSE)
        for lit in self.gamma.clause:
            self.assumptions.blame(lit)
        return UNSAT

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _pin_assumptions(self) -> Done:
        """Assumptions are decisions, so the bias must agree with them. New ones start Γ afresh."""
        lit: Lit
        if self._is_pinned_already():
            return 0
        self.gamma.reset()
        self._discard_dropped()
        for lit in self.pinned:
            self.gamma.pinned[variable_of(lit)] = False
        self.pinned.clear()
        append_all(cython.address(self.pinned), cython.address(self.assumptions.literals))
        for lit in self.pinned:
            if not self.gamma.pinned[variable_of(lit)]:  # a later negation is never decided
                self.gamma.pinned[variable_of(lit)] = True
                self.gamma.bias[variable_of(lit)] = lit

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _is_pinned_already(self) -> cython.bint:
        if self.pinned.size() != self.assumptions.literals.size():
            return False
        for index in range(self.pinned.size()):
            if self.pinned[index] != self.assumptions.literals[index]:
                return False
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def grow(self, variables: cython.uint) -> Done:
        Cdcl.grow(self, variables)
        self.gamma.grow(variables)
        self.cut.grow(variables)
        self.stored.resize(variables, NO_CLAUSE)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def follow_clauses(self) -> Done:
        Cdcl.follow_clauses(self)
        for var in range(self.stored.size()):
            self.stored[var] = self.clauses.moved(self.stored[var])


@cython.final
@cython.cclass
class PureFlex(Flex):
    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def discard(self, clause: Clause) -> Done:
        """Delete it, after undoing what it implied above the root."""
        for index in range(self.clauses.size(clause)):
            lit: Lit = self.clauses.literals(clause)[index]
            if (
                self.trail.is_true(lit)
                and self.trail.reason_of(lit) == clause
                and self.trail.level_of(lit) > 0
            ):
                self.backtrack(self.trail.level_of(lit) - 1)
        self.workspace.delete(clause)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def outdate_derived_clause(self) -> Done:
        self.workspace.retract(self.derivation.clause.data(), self.derivation.clause.size())


@cython.final
@cython.cclass
class HybridFlex(Flex):
    """Clauses that Γ has no more use for are still sound, so they join Φ."""

    follows_bias: cython.bint  # this probe has had no conflict yet
    learned_limit: cython.size_t  # 0 for the default

    def limit_learned_clauses(self, limit: int) -> None:
        self.learned_limit = limit

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def run(self) -> cython.int:
        self.follows_bias = True
        return Flex.run(self)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def restart(self) -> Done:
        Flex.restart(self)
        self.follows_bias = True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def choose_phase(self, proposed: Lit) -> Lit:
        if self.follows_bias:
            return Flex.choose_phase(self, proposed)
        return Cdcl.choose_phase(self, proposed)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def learn_from(self, conflict: Clause) -> cython.int:
        if not self.follows_bias:
            return Cdcl.learn_from(self, conflict)
        self.follows_bias = False
        return Flex.learn_from(self, conflict)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def discard(self, clause: Clause) -> Done:
        self.clauses.set_kind(clause, LEARNED)
        self.deletion.note_learned(clause)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def outdate_derived_clause(self) -> Done:
        self.backjump()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def tidy(self) -> Done:
        """Keep Φ polynomial whatever the deletion policy: past the limit its older half goes."""
        clause: Clause
        limit: cython.size_t = self.learned_limit or (
            _LEAST_LEARNED_LIMIT + 10 * self.clauses.counts[INPUT]
        )
        if self.clauses.counts[LEARNED] > limit:
            for clause in self.clauses.learned:
                if self.clauses.counts[LEARNED] <= limit // 2:
                    break
                if self.workspace.is_deletable(clause):
                    self.workspace.delete(clause)
        Flex.tidy(self)
