"""Conflict-driven clause learning.

Decide and propagate until a clause is false. Resolve it with the reasons of its literals to a
clause that would have prevented the conflict, learn that, and jump back to where it is unit.

Invariant: every learned clause follows by unit propagation from the clauses held at the time, so
the learned clauses in their order are a DRAT proof.

Follows Marques-Silva and Sakallah, "GRASP: A Search Algorithm for Propositional Satisfiability",
IEEE Transactions on Computers 48, 1999.
"""

import cython

if not cython.compiled:
    from ..core.literals import UNKNOWN, UNSAT, Count, Done
    from .branching.base import Heuristic
    from .clauses import LEARNED, Clause
    from .cleaning import Cleaner
    from .deletion.base import Deletion
    from .learning.base import Learning
    from .minimization.base import Minimization
    from .phases import Phases
    from .propagation.base import Propagation
    from .restarts.base import Restarts
    from .search import GO_ON, Search
    from .workspace import Workspace


@cython.cclass
class Cdcl(Search):
    learning: Learning
    minimization: Minimization
    deletion: Deletion
    restarts: Restarts
    cleaner: Cleaner
    learned_literals: Count

    def __init__(
        self,
        workspace: Workspace,
        propagation: Propagation,
        heuristic: Heuristic,
        phases: Phases,
        learning: Learning,
        minimization: Minimization,
        deletion: Deletion,
        restarts: Restarts,
    ) -> None:
        super().__init__(workspace, propagation, heuristic, phases)
        self.learning = learning
        self.minimization = minimization
        self.deletion = deletion
        self.restarts = restarts
        self.cleaner = Cleaner(workspace, propagation)

    def statistics(self) -> dict[str, int | float | str]:
        return super().statistics() | {
            "restarts": self.restarts.count,
            "learned_literals": self.learned_literals,
            "learned_clauses_held": self.clauses.counts[LEARNED],
            "deleted_clauses": self.workspace.deletions,
        }

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def run(self) -> cython.int:
        answer: cython.int = GO_ON
        while answer == GO_ON:
            conflict: Clause = self.propagate()
            if conflict:
                answer = self.resolve_conflict(conflict)
            elif self.must_stop():
                answer = UNKNOWN
            elif self.trail.level < self.assumptions.literals.size():
                answer = self.assume_next()
            else:
                answer = self.decide()
        return answer

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def resolve_conflict(self, conflict: Clause) -> cython.int:
        self.workspace.conflicts += 1
        self.workspace.announce(b"conflict", conflict)
        if self.trail.level == 0:
            return self.refute(conflict)
        if self.learn_from(conflict) == UNSAT:
            return UNSAT
        restarting: cython.bint = self.restarts.is_due()
        if restarting:
            self.restart()
        self.deletion.reduce(restarting)
        self.tidy()
        return UNKNOWN if self.must_stop() else GO_ON

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def learn_from(self, conflict: Clause) -> cython.int:
        self.analyze(conflict, self.learning)
        self.backjump()
        return GO_ON

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def analyze(self, conflict: Clause, learning: Learning) -> Done:
        """Fill `derivation` with an asserting clause, and let the parts learn from it."""
        learning.derive(conflict, self.derivation)
        self.minimization.minimize(self.derivation)
        self.learned_literals += self.derivation.clause.size()
        self.workspace.prove(self.derivation.clause.data(), self.derivation.clause.size())
        self.heuristic.note_conflict(self.derivation)
        self.deletion.note_conflict(self.derivation)
        self.workspace.announce(b"analyze", conflict)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def backjump(self) -> Done:
        """Learn the derived clause, which makes its first literal true at a lower level."""
        size: cython.uint = cython.cast(cython.uint, self.derivation.clause.size())
        clause: Clause = self.insert(self.derivation.clause.data(), size, LEARNED)
        self.deletion.note_learned(clause)
        self.workspace.announce(b"backjump", clause)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def restart(self) -> Done:
        self.backtrack(0)
        self.workspace.announce(b"restart", 0)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def leave(self) -> Done:
        self.backtrack(0)
        self.deletion.reduce(False)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def tidy(self) -> Done:
        if self.cleaner.clean():
            self.follow_clauses()
            self.clauses.finish_moving()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def grow(self, variables: cython.uint) -> Done:
        Search.grow(self, variables)
        self.learning.grow(variables)
        self.minimization.grow(variables)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def follow_clauses(self) -> Done:
        self.propagation.follow_clauses()
        self.deletion.follow_clauses()
