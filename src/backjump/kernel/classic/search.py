"""What DPLL and CDCL share: propagating, deciding, backtracking, storing clauses and stopping.

Invariant: between calls the trail is at the root level, where all that is assigned follows from
the clauses.
"""

import cython

if not cython.compiled:
    from ..core.literals import INVALID, SAT, UNKNOWN, UNSAT, Count, Done, Lit, negate
    from .assumptions import Assumptions
    from .branching.base import Heuristic
    from .clauses import NO_CLAUSE, Clause, Lits
    from .derivation import Derivation
    from .phases import Phases
    from .propagation.base import Propagation
    from .workspace import Event, Part, Workspace

GO_ON = cython.declare(cython.const[cython.int], 1)  # from a step that found no answer

_LITERALS_BETWEEN_STOP_CHECKS = cython.declare(cython.const[cython.uint], 1000)


@cython.cclass
class Search(Part):
    propagation: Propagation
    heuristic: Heuristic
    phases: Phases
    assumptions: Assumptions
    derivation: Derivation
    refuted: cython.bint  # the empty clause follows
    # The counters when this call began.
    conflicts_before: Count
    decisions_before: Count
    propagations_before: Count
    ticks_before: Count
    ticks_reported: Count

    def __init__(
        self, workspace: Workspace, propagation: Propagation, heuristic: Heuristic, phases: Phases
    ) -> None:
        super().__init__(workspace)
        self.propagation = propagation
        self.heuristic = heuristic
        self.phases = phases
        self.assumptions = Assumptions(workspace)
        self.derivation = Derivation()

    def statistics(self) -> dict[str, int | float | str]:
        return {
            "conflicts": self.workspace.conflicts,
            "decisions": self.workspace.decisions,
            "propagations": self.workspace.propagations,
            "restarts": 0,
            "ticks": self.workspace.ticks,
        }

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def run(self) -> cython.int:
        """The algorithm's main loop. Returns SAT, UNSAT or UNKNOWN."""
        return UNKNOWN

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def leave(self) -> Done:
        """The call is over."""
        self.backtrack(0)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def grow(self, variables: cython.uint) -> Done:
        self.trail.grow(variables)
        self.propagation.grow(variables)
        self.heuristic.grow(variables)
        self.phases.grow(variables)
        self.assumptions.grow(variables)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def propagate(self) -> Clause:
        """Assign what the clauses force, until nothing is left, a stop, or a false clause."""
        batch: cython.uint = 1 if self.workspace.observed else _LITERALS_BETWEEN_STOP_CHECKS
        while self.trail.propagated < self.trail.size:
            first: cython.uint = self.trail.propagated
            conflict: Clause = self.propagation.propagate(first + batch)
            self.workspace.propagations += self.trail.propagated - first
            self.announce_literal(b"propagate", self.trail.literals[first])
            if conflict or self.is_interrupted():
                return conflict
        return NO_CLAUSE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def assume_next(self) -> cython.int:
        """Open the level of the next assumption. Returns UNSAT if that is already false."""
        lit: Lit = self.assumptions.literals[self.trail.level]
        if self.trail.is_false(lit):
            self.assumptions.blame(negate(lit))
            self.assumptions.blame_causes(cython.address(lit), 1)
            self.assumptions.prove_core()
            return UNSAT
        self.trail.open_level()
        if self.trail.is_free(lit):
            self.trail.assign(lit, NO_CLAUSE)
            self.announce_literal(b"assume", lit)
        return GO_ON

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def decide(self) -> cython.int:
        """Open a level with the heuristic's choice. Returns SAT if it sees no need to choose."""
        lit: Lit = self.heuristic.pick()
        if self.workspace.control.stopped:
            return UNKNOWN
        if lit == INVALID:
            return SAT
        lit = self.choose_phase(lit)
        self.workspace.decisions += 1
        self.trail.decide(lit)
        self.announce_literal(b"decide", lit)
        return GO_ON

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def choose_phase(self, proposed: Lit) -> Lit:
        return proposed if self.heuristic.insists else self.phases.choose(proposed)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def backtrack(self, level: cython.uint) -> Done:
        if level < self.trail.level:
            start: cython.uint = self.trail.end_of(level)
            self.propagation.undo(start)
            self.release(self.trail.literals.data() + start, self.trail.size - start)
            self.trail.undo(level)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def release(self, literals: Lits, size: cython.uint) -> cython.void:
        """Tell the parts that these true literals are about to be free."""
        self.phases.save(literals, size)
        self.heuristic.release(literals, size)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def insert(self, literals: Lits, size: cython.uint, kind: cython.uint) -> Clause:
        """Store any clause but the empty one, and make the trail agree with it.

        If the clause is unit at some level, jump back to that level and assign its literal. If
        it is false and never was unit, undo the level that made it false.
        """
        clause: Clause = self.clauses.add(literals, size, kind)
        literals = self.clauses.literals(clause)
        self._move_best_to_front(literals, size)
        if size > 1:
            self._move_best_to_front(literals + 1, size - 1)
        if size == 1 or self.trail.is_false(literals[1]):
            level: cython.uint = self.trail.level_of(literals[1]) if size > 1 else 0
            self.backtrack(level)
            if self.trail.is_free(literals[0]):
                self.trail.assign(literals[0], clause)
            elif self.trail.is_false(literals[0]) and level > 0:
                self.backtrack(level - 1)
            elif self.trail.is_false(literals[0]):
                self.refute(clause)
        if size > 1:
            self.propagation.attach(clause)
        return clause

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def refute(self, false_clause: Clause) -> cython.int:
        """The empty clause follows: `false_clause`, if any, is false at the root."""
        if not self.refuted:
            self.refuted = True
            self.workspace.prove(cython.NULL, 0)
            self.workspace.announce(b"refute", false_clause)
        return UNSAT

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def start_counting(self) -> cython.void:
        """Limits count from now."""
        self.conflicts_before = self.workspace.conflicts
        self.decisions_before = self.workspace.decisions
        self.propagations_before = self.workspace.propagations
        self.ticks_before = self.workspace.ticks

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def is_interrupted(self) -> cython.bint:
        """Whether time is up or the caller wants a stop."""
        work: Count = self.workspace.ticks - self.ticks_reported + 1
        self.ticks_reported = self.workspace.ticks
        return self.workspace.control.should_stop(work)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def must_stop(self) -> cython.bint:
        return (
            self.is_interrupted()
            or self.workspace.conflicts - self.conflicts_before >= self.workspace.control.conflicts
            or self.workspace.decisions - self.decisions_before >= self.workspace.control.decisions
            or self.workspace.ticks - self.ticks_before >= self.workspace.control.ticks
            or self.workspace.propagations - self.propagations_before
            >= self.workspace.control.propagations
        )

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def announce_literal(self, event: Event, lit: Lit) -> cython.void:
        if self.workspace.observed:
            self.workspace.announce(event, self.workspace.numbering.name(lit))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _move_best_to_front(self, literals: Lits, size: cython.uint) -> cython.void:
        """The best literal is the first that is not false, else the one of the highest level."""
        best: cython.uint = 0
        for index in range(size):
            if not self.trail.is_false(literals[index]):
                best = index
                break
            if self.trail.level_of(literals[index]) > self.trail.level_of(literals[best]):
                best = index
        literals[0], literals[best] = literals[best], literals[0]
