"""Simplification without search, for other engines and other solvers."""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from ...engines.interface import Budget, Setup
    from ..core.literals import Done, Lit, negate, variable_of
    from ..core.packing import pack, packed_data
    from ..search.arena import FIRST_CLAUSE, Clause, Ref, literals_of
    from ..search.attach import connect, detach, reattach
    from ..search.clauses import is_satisfied
    from ..search.export import export_clause, fixed_value
    from ..search.intake import add_packed, restore_clauses
    from ..search.state import Search
    from ..search.variables import freeze
    from .base import is_irredundant
    from .running import configure_simplification, technique_counters
    from .schedule import preprocess, schedule_simplification


@cython.final
@cython.cclass
class Preprocessor:
    s: Search

    def __init__(self, setup: "Setup", techniques: list[int]) -> None:
        self.s = Search(setup.seed, setup.proof)
        configure_simplification(self.s, setup, techniques)

    def add(self, clauses: bytes) -> None:
        add_packed(self.s, packed_data(clauses), len(clauses) // 4, False)
        self._finish()

    def freeze(self, literals: bytes) -> None:
        for index in range(len(literals) // 4):
            freeze(self.s, packed_data(literals)[index])

    def run(self, budget: "Budget") -> bool:
        """False if it was stopped. The formula is sound all the same."""
        s: Search = self.s
        s.control.start(budget)
        with cython.nogil:
            if s.tainted:
                restore_clauses(s)
            if connect(s):
                schedule_simplification(s)
                preprocess(s)
            if not s.control.stopped:
                detach(s, False)
                reattach(s)
        finished: cython.bint = s.refuted or not s.control.stopped
        self._finish()
        return bool(finished)

    def result(self) -> tuple[bytes, bytes]:
        """The packed clauses and reconstruction stack. Units go on the stack."""
        s: Search = self.s
        clauses: vector[cython.int] = vector[cython.int]()
        stack: vector[cython.int] = vector[cython.int]()
        if s.refuted:
            clauses.push_back(0)
        else:
            detach(s, False)
            _export_stack(s, cython.address(stack))
            _export_irredundant(s, cython.address(clauses))
        return pack(cython.address(clauses)), pack(cython.address(stack))

    def is_refuted(self) -> bool:
        return bool(self.s.refuted)

    def largest_name(self) -> int:
        """With `final_variables`: the largest variable, its own included."""
        return self.s.next_private_name - 1

    def technique_counters(self, number: int) -> tuple[int, ...]:
        return technique_counters(self.s, number)

    @cython.cfunc
    def _finish(self) -> cython.void:
        self.s.proof.flush()
        self.s.control.finish()


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def _export_irredundant(s: Search, names: cython.pointer[vector[cython.int]]) -> Done:
    """With the units on frozen variables, and on those that a stop left in a clause."""
    for position in range(s.trail_size):
        if s.is_frozen(variable_of(s.trail[position])):
            s.marks[s.trail[position]] = 1
            export_clause(s, s.trail.data() + position, 1, names)
    ref: Ref = FIRST_CLAUSE
    while ref != s.arena.end:
        clause: Clause = s.arena.at(ref)
        if is_irredundant(clause) and not is_satisfied(s, clause):
            export_clause(s, literals_of(clause), clause.size, names)
            for index in range(clause.size):
                unit: Lit = negate(literals_of(clause)[index])
                if s.values[unit] and not s.marks[unit]:
                    s.marks[unit] = 1
                    export_clause(s, cython.address(unit), 1, names)
        ref = s.arena.after(ref)


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def _export_stack(s: Search, names: cython.pointer[vector[cython.int]]) -> Done:
    """In the form that `Reconstructor` reads."""
    for entry in range(s.stack.starts.size()):
        cursor: cython.size_t = s.stack.starts[entry]
        while cursor != s.stack.end_of(entry):
            for index in range(s.stack.words[cursor]):
                names.push_back(s.numbering.name(s.stack.words[cursor + 1 + index]))
            names.push_back(0)
            cursor += s.stack.words[cursor] + 1
        names.push_back(0)
    for outer in range(s.inner.size()):
        unit: cython.int = fixed_value(s, outer) * s.numbering.names[outer]
        if unit:
            for position in range(5):
                names.push_back(unit if position == 0 or position == 2 else 0)
