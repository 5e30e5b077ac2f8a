"""The frame of an algorithm: limits, counters, the proof and the model.

An object serves one problem that does not change. Its `search` keeps its place, so that a call
of `solve` goes on where the last one stopped.
"""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ...engines.interface import Budget, Setup
    from ..core.control import Control
    from ..core.literals import UNKNOWN, UNSAT, Count, Var, positive
    from ..core.packing import pack
    from ..formats.drat_writer import DratWriter
    from .lemmas import Lemmas
    from .problem import Problem


@cython.cclass
class Algorithm:
    problem: Problem
    control: Control
    lemmas: Lemmas
    answer: cython.int
    prepared: cython.bint
    assignment: vector[cython.uchar]  # by variable: 1 for true; a model once the answer is SAT
    witnesses: vector[cython.uint]
    conflicts: Count
    decisions: Count
    propagations: Count
    restarts: Count
    ticks: Count

    def __init__(self, problem: Problem, setup: "Setup") -> None:
        self.problem = problem
        self.control = Control()
        self.lemmas = Lemmas(DratWriter(setup.proof, self.control), problem)
        self.assignment.resize(problem.num_variables(), 0)

    def solve(self, budget: "Budget") -> int:
        self.start(budget)
        try:
            with cython.nogil:
                if self.answer == UNKNOWN and self.ready():
                    self.answer = self.search()
                    if self.answer == UNSAT:
                        self.lemmas.add(cython.NULL, 0)
                self.lemmas.writer.flush()
        finally:
            self.control.finish()
        return self.answer

    def model(self) -> bytes:
        true = vector[cython.int]()
        var: Var
        for var in range(self.problem.num_variables()):
            if self.assignment[var]:
                true.push_back(self.problem.numbering.name(positive(var)))
        return pack(cython.address(true))

    def statistics(self) -> dict[str, int]:
        return {
            "conflicts": self.conflicts,
            "decisions": self.decisions,
            "propagations": self.propagations,
            "restarts": self.restarts,
            "ticks": self.ticks,
        }

    def message(self) -> str:
        """Why the search cannot go on, if it has met a limit of its own."""
        return ""

    def outsiders(self) -> list[list[int]]:
        """Clauses that show the formula to be outside the algorithm's class, if it is."""
        return [self.problem.named_clause(clause) for clause in self.witnesses]

    @cython.cfunc
    def start(self, budget: "Budget") -> cython.void:
        """Turn the budget into limits on the totals."""
        self.control.start(budget)
        self.control.conflicts += self.conflicts
        self.control.decisions += self.decisions
        self.control.propagations += self.propagations
        self.control.ticks += self.ticks

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def ready(self) -> cython.bint:
        if not self.prepared and not self.control.stopped:
            self.prepared = self.prepare()
        return self.prepared

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def prepare(self) -> cython.bint:
        """Build the tables. False if `control` stopped it; the next call starts it afresh."""
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def search(self) -> cython.int:
        """SAT, UNKNOWN, or UNSAT once the empty clause follows by unit propagation."""
        return UNKNOWN

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def spend(self, work: Count) -> cython.bint:
        """Count `work`, and tell whether time is up or the caller wants a stop."""
        self.ticks += work
        return self.control.should_stop(work)

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def exhausted(self) -> cython.bint:
        """Whether to stop, for any reason. Ask only where the search can be taken up again."""
        return (
            self.control.stopped
            or self.conflicts >= self.control.conflicts
            or self.decisions >= self.control.decisions
            or self.propagations >= self.control.propagations
            or self.ticks >= self.control.ticks
        )
