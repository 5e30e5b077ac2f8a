"""What all parts of one search share: the clauses, the trail, the proof and the counters."""

import cython

if not cython.compiled:
    from ...engines.interface import Setup
    from ..core.control import Control
    from ..core.literals import Count, Done
    from ..core.numbering import Numbering
    from ..core.random import Random
    from ..formats.drat_writer import DratWriter
    from .clauses import GARBAGE, LEARNED, Clause, Clauses, Lits
    from .residual import Residual
    from .trail import Trail

if cython.compiled:
    Event = cython.typedef(cython.p_const_char)
else:
    Event = bytes


@cython.final
@cython.cclass
class Workspace:
    numbering: Numbering
    clauses: Clauses
    trail: Trail
    residual: Residual
    control: Control
    random: Random
    seeded: cython.bint  # the seed is not 0
    proof: DratWriter
    units_in_proof: cython.uint  # how many literals of the root level the proof has as units
    observer: object  # called with each event of the search, if `observed`
    observed: cython.bint

    conflicts: Count
    decisions: Count
    propagations: Count
    deletions: Count
    ticks: Count  # work done, roughly in cache lines

    def __init__(self, setup: "Setup") -> None:
        self.numbering = Numbering()
        self.clauses = Clauses()
        self.trail = Trail()
        self.residual = Residual(self.trail)
        self.control = Control()
        self.random = Random(setup.seed)
        self.seeded = setup.seed != 0
        self.proof = DratWriter(setup.proof, self.control)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def prove(self, literals: Lits, size: cython.size_t) -> Done:
        """Put a clause in the proof. It must follow by unit propagation."""
        if self.proof.enabled:
            self._write_step(False, literals, size)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def retract(self, literals: Lits, size: cython.size_t) -> Done:
        """Take a clause out of the proof. Units stay, and so does all that it forced for good."""
        if not self.proof.enabled or size < 2:
            return 0
        while self.units_in_proof < self.trail.end_of(0):
            self._write_step(False, self.trail.literals.data() + self.units_in_proof, 1)
            self.units_in_proof += 1
        self._write_step(True, literals, size)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def delete(self, clause: Clause) -> Done:
        """Delete a clause that is not a reason above the root."""
        self.retract(self.clauses.literals(clause), self.clauses.size(clause))
        self.clauses.set_kind(clause, GARBAGE)
        self.deletions += 1
        self.announce(b"delete", clause)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def is_deletable(self, clause: Clause) -> cython.bint:
        """Whether a deletion policy may have this clause: it is learned, and no reason."""
        if self.clauses.kind(clause) != LEARNED:
            return False
        literals: Lits = self.clauses.literals(clause)
        for index in range(self.clauses.size(clause)):
            if not self.trail.is_false(literals[index]):
                return (
                    self.trail.is_free(literals[index])
                    or self.trail.reason_of(literals[index]) != clause
                )
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def is_satisfied(self, clause: Clause) -> cython.bint:
        literals: Lits = self.clauses.literals(clause)
        for index in range(self.clauses.size(clause)):
            if self.trail.is_true(literals[index]):
                return True
        return False

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def announce(self, event: Event, subject: Count) -> cython.void:
        """Tell the observer what happened, and to which clause or named literal."""
        if self.observed:
            self._call_observer(event, subject)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _call_observer(self, event: Event, subject: Count) -> cython.void:
        with cython.gil:
            try:
                if callable(self.observer) and self.control.error is None:
                    self.observer(event.decode("ascii"), subject)
            except BaseException as error:
                self.control.fail(error)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _write_step(self, deletion: cython.bint, literals: Lits, size: cython.size_t) -> Done:
        self.proof.begin(deletion, size)
        for index in range(size):
            self.proof.literal(self.numbering.name(literals[index]))
        self.proof.end()


@cython.cclass
class Part:
    """The base of every interchangeable part."""

    workspace: Workspace
    clauses: Clauses
    trail: Trail

    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace
        self.clauses = workspace.clauses
        self.trail = workspace.trail

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def grow(self, variables: cython.uint) -> Done:
        """There are now this many variables."""

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def follow_clauses(self) -> Done:
        """The clauses were compacted: ask `Clauses.moved` about each that the part remembers."""
