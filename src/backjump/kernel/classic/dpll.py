"""DPLL: backtracking search with unit propagation. It learns nothing.

After a conflict, undo the trail to the last decision that is not yet flipped, and flip it.

Each flip rests on a lemma: the unflipped decisions cannot all hold. It follows by unit
propagation from the clauses and the lemmas of the flips on the trail, so the lemmas are a DRAT
proof. The lemma is also all that a heuristic hears of a conflict. Which clause was found false
depends on the propagation scheme, and the decisions must not.

Follows Davis, Logemann and Loveland, "A Machine Program for Theorem-Proving", Communications of
the ACM 5, 1962.
"""

import cython
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ..core.intrinsics import Struct as Branch
    from ..core.literals import UNKNOWN, UNSAT, Done, Lit, negate
    from .branching.base import Heuristic
    from .clauses import Clause, Lits
    from .derivation import append_all
    from .phases import Phases
    from .propagation.base import Propagation
    from .pure_literals import PureLiterals
    from .search import GO_ON, Search
    from .workspace import Workspace

if cython.compiled:
    # A decision that is not yet flipped. `lemmas` counts the lemmas from before it was made.
    Branch = cython.struct(lit=Lit, level=cython.uint, lemmas=cython.size_t)


@cython.final
@cython.cclass
class Dpll(Search):
    pure_literals: PureLiterals
    branches: vector[Branch]
    lemmas: vector[vector[Lit]]  # those that the proof still holds

    def __init__(
        self,
        workspace: Workspace,
        propagation: Propagation,
        heuristic: Heuristic,
        pure_literals: PureLiterals,
    ) -> None:
        super().__init__(workspace, propagation, heuristic, Phases(workspace, False))
        self.pure_literals = pure_literals

    def statistics(self) -> dict[str, int | float | str]:
        return super().statistics() | {"pure_literals": self.pure_literals.count}

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def run(self) -> cython.int:
        self.branches.clear()
        self.lemmas.clear()
        answer: cython.int = GO_ON
        while answer == GO_ON:
            conflict: Clause = self.propagate()
            if conflict:
                answer = self._resolve_conflict(conflict)
            elif self.must_stop():
                answer = UNKNOWN
            elif self.trail.level < self.assumptions.literals.size():
                answer = self.assume_next()
            elif not self.pure_literals.assign():
                answer = self._branch()
        return answer

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _branch(self) -> cython.int:
        answer: cython.int = self.decide()
        if answer == GO_ON:
            lit: Lit = self.trail.literals[self.trail.size - 1]
            self.branches.push_back(Branch(lit, self.trail.level, self.lemmas.size()))
        return answer

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _resolve_conflict(self, conflict: Clause) -> cython.int:
        self.workspace.conflicts += 1
        self.workspace.announce(b"conflict", conflict)
        if not self.assumptions.literals.empty():
            self.assumptions.blame_causes(
                self.clauses.literals(conflict), self.clauses.size(conflict)
            )
        if not self.branches.empty():
            self._flip()
            return UNKNOWN if self.must_stop() else GO_ON
        if self.assumptions.blamed.empty():
            return self.refute(conflict)
        self.assumptions.prove_core()
        return UNSAT

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _flip(self) -> Done:
        branch: Branch = self.branches.back()
        if self.workspace.proof.enabled or self.heuristic.learns:
            self._derive_lemma()
            self.heuristic.note_conflict(self.derivation)
        if self.workspace.proof.enabled:
            self._prove_lemma(branch.lemmas)
        self.branches.pop_back()
        self.backtrack(branch.level - 1)
        self.trail.decide(negate(branch.lit))
        self.announce_literal(b"flip", negate(branch.lit))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _derive_lemma(self) -> Done:
        self.derivation.clear()
        branch: Branch
        for branch in self.branches:
            self.derivation.clause.push_back(negate(branch.lit))
            self.derivation.met.push_back(negate(branch.lit))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _prove_lemma(self, older_lemmas: cython.size_t) -> Done:
        """It holds under the assumptions blamed so far, and outdates the lemmas of deeper flips."""
        lemma = vector[Lit]()
        append_all(cython.address(lemma), cython.address(self.derivation.clause))
        append_all(cython.address(lemma), cython.address(self.assumptions.blamed))
        self.workspace.prove(lemma.data(), lemma.size())
        while self.lemmas.size() > older_lemmas:
            self.workspace.retract(self.lemmas.back().data(), self.lemmas.back().size())
            self.lemmas.pop_back()
        self.lemmas.push_back(lemma)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def release(self, literals: Lits, size: cython.uint) -> cython.void:
        if self.heuristic.learns:
            # The order of the trail depends on the propagation scheme, and would break ties.
            sort(literals, literals + size)
        self.heuristic.release(literals, size)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def grow(self, variables: cython.uint) -> Done:
        Search.grow(self, variables)
        self.pure_literals.grow(variables)
