"""The calls that Python makes on a search. Each ends with the trail at the root level."""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ...engines.interface import Budget
    from ..core.literals import SAT, UNKNOWN, UNSAT, Done, Lit, negate, positive, variable_of
    from ..core.packing import pack, packed_data
    from .clauses import INPUT, NO_CLAUSE, Clause, Lits
    from .intake import Intake
    from .search import GO_ON, Search
    from .workspace import Part


@cython.final
@cython.cclass
class Driver(Part):
    search: Search
    intake: Intake
    true_variables: vector[cython.int]  # the last model

    def __init__(self, search: Search) -> None:
        super().__init__(search.workspace)
        self.search = search
        self.intake = Intake(search.workspace)

    def add(self, clauses: bytes) -> None:
        self.intake.put(clauses)

    def set_phases(self, literals: bytes) -> None:
        self._admit(literals)
        for index in range(len(literals) // 4):
            lit: Lit = self.workspace.numbering.find(packed_data(literals)[index])
            self.search.phases.preferred[variable_of(lit)] = lit

    def solve(self, assumptions: bytes, budget: "Budget") -> int:
        answer: cython.int = UNKNOWN
        self._begin(assumptions, budget)
        with cython.nogil:
            if self._load():
                answer = UNSAT if self.search.refuted else self.search.run()
            if answer == SAT:
                self._save_model()
        self._end()
        return answer

    def propagate(self, literals: bytes, budget: "Budget") -> list[int] | None:
        """The trail after assuming `literals`, or None after a conflict."""
        consistent: cython.bint
        self._begin(literals, budget)
        with cython.nogil:
            consistent = self._load() and self._propagate_assumptions()
        implied = [
            self.workspace.numbering.name(self.trail.literals[index])
            for index in range(self.trail.size)
        ]
        self._end()
        return implied if consistent else None

    def model(self) -> bytes:
        return pack(cython.address(self.true_variables))

    def core(self) -> list[int]:
        if self.search.refuted:
            return []
        return [-self.workspace.numbering.name(lit) for lit in self.search.assumptions.blamed]

    @cython.cfunc
    def _admit(self, literals: bytes) -> cython.void:
        """Give the search the variables of `literals`, and those of the waiting clauses."""
        self.intake.mention(literals)
        self.intake.number_newcomers()
        if self.workspace.numbering.size() > self.trail.variables():
            self.search.grow(self.workspace.numbering.size())

    @cython.cfunc
    def _begin(self, assumptions: bytes, budget: "Budget") -> cython.void:
        self._admit(assumptions)
        self.search.assumptions.clear()
        for index in range(len(assumptions) // 4):
            lit: Lit = self.workspace.numbering.find(packed_data(assumptions)[index])
            self.search.assumptions.literals.push_back(lit)
        self.search.start_counting()
        self.workspace.control.start(budget)

    @cython.cfunc
    def _end(self) -> cython.void:
        self.search.leave()
        self.workspace.proof.flush()
        self.workspace.control.finish()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _load(self) -> cython.bint:
        """Give the search the waiting clauses. False if it was stopped on the way."""
        while not self.search.refuted and self.intake.take():
            literals: Lits = self.intake.clause.data()
            size: cython.uint = cython.cast(cython.uint, self.intake.clause.size())
            if size == 0:
                self.search.refute(NO_CLAUSE)
                break
            self.workspace.residual.add(literals, size)
            self.search.heuristic.note_input(literals, size)
            clause: Clause = self.search.insert(literals, size, INPUT)
            self.workspace.announce(b"input", clause)
            if self.workspace.control.should_stop(4 * size):
                return False
        self.search.heuristic.prepare()
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _propagate_assumptions(self) -> cython.bint:
        while not self.search.refuted:
            conflict: Clause = self.search.propagate()
            if conflict and self.trail.level == 0:
                self.search.refute(conflict)
            if conflict:
                return False
            if self.trail.level == self.search.assumptions.literals.size():
                return True
            if self.search.assume_next() != GO_ON:
                return False
        return False

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def _save_model(self) -> Done:
        """A variable that is still free has no clause to satisfy, and takes its phase."""
        self.true_variables.clear()
        for var in range(self.trail.variables()):
            lit: Lit = positive(var)
            if self.trail.is_true(lit) or (
                self.trail.is_free(lit) and self.search.phases.choose(negate(lit)) == lit
            ):
                self.true_variables.push_back(self.workspace.numbering.name(lit))
        self.workspace.announce(b"satisfy", 0)
