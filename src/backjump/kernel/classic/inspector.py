"""Lets Python watch a search and read its state, in the user's numbering.

It serves the user's own heuristics, the page that explains a run, and the tests. Its methods may
be called only while the search stands still: from a callback, or between calls. A clause is known
by a number, which stays the same for as long as the search is observed.
"""

import cython
from cython.cimports.libcpp.vector import vector

if not cython.compiled:
    from collections.abc import Callable

    from ..core.literals import INVALID, Lit, positive
    from .clauses import GARBAGE, NO_CLAUSE, Clause, Lits
    from .residual import COPY_HEADER
    from .search import Search
    from .workspace import Part


@cython.final
@cython.cclass
class Inspector(Part):
    reported_marks: vector[cython.ulonglong]  # by clause; one more than the marks, or 0

    def observe(self, observer: "Callable[[str, int], object]") -> None:
        """Call `observer(event, subject)` after each step of the search."""
        self.workspace.observer = observer
        self.workspace.observed = True

    def variables(self) -> list[int]:
        return sorted(self.workspace.numbering.names)

    def knows(self, named: int) -> bool:
        return self.workspace.numbering.find(named) != INVALID

    def value(self, named: int) -> bool | None:
        lit: Lit = self.workspace.numbering.find(named)
        if lit == INVALID or self.trail.is_free(lit):
            return None
        return bool(self.trail.is_true(lit))

    def free_variables(self) -> list[int]:
        free = []
        for var in range(self.trail.variables()):
            if self.trail.is_free(positive(var)):
                free.append(self.workspace.numbering.names[var])
        return sorted(free)

    def level(self) -> int:
        return self.trail.level

    def assignments(self, start: cython.uint = 0) -> list[tuple[int, int, int]]:
        """The trail from `start` on: each literal with its level and its reason, or 0."""
        entries = []
        for index in range(start, self.trail.size):
            lit: Lit = self.trail.literals[index]
            name = self.workspace.numbering.name(lit)
            entries.append((name, self.trail.level_of(lit), self.trail.reason_of(lit)))
        return entries

    def clause(self, clause: Clause) -> tuple[int, ...]:
        return self._names(self.clauses.literals(clause), self.clauses.size(clause))

    def learned_clauses(self) -> list[int]:
        return [clause for clause in self.clauses.learned if self.clauses.kind(clause) != GARBAGE]

    def input_clauses(self) -> list[tuple[int, ...]]:
        """As they were given, if a part has asked for the residual formula."""
        given = []
        cursor: Lits = self.workspace.residual.given.data() + 1
        end: Lits = self.workspace.residual.given.data() + self.workspace.residual.given.size()
        while cursor < end:
            given.append(self._names(cursor + COPY_HEADER, cursor[1]))
            cursor += COPY_HEADER + cursor[1]
        return given

    def residual_clauses(self) -> list[tuple[int, ...]]:
        """As of the last `Residual.refresh`."""
        residual = self.workspace.residual
        return [self._names(residual.clause(i), residual.width(i)) for i in range(residual.count)]

    def derived_clause(self, search: Search) -> tuple[int, ...]:
        return self._names(search.derivation.clause.data(), search.derivation.clause.size())

    def resolved_clauses(self, search: Search) -> list[int]:
        return list(search.derivation.resolved)

    def changed_marks(self, search: Search) -> list[tuple[int, int, int]]:
        """The clauses whose `Propagation.marks` differ from the last call's, each with its two."""
        changed = []
        self.reported_marks.resize(self.clauses.words.size(), 0)
        clause: Clause = self.clauses.after(NO_CLAUSE)
        while clause:
            if self.clauses.size(clause) > 1 and self.clauses.kind(clause) != GARBAGE:
                marks: cython.ulonglong = search.propagation.marks(clause)
                if self.reported_marks[clause] != marks + 1:
                    self.reported_marks[clause] = marks + 1
                    high: cython.int = cython.cast(cython.int, marks >> 32)
                    changed.append((clause, high, cython.cast(cython.int, marks)))
            clause = self.clauses.after(clause)
        return changed

    @cython.cfunc
    def _names(self, literals: Lits, size: cython.size_t) -> tuple[int, ...]:
        names = [self.workspace.numbering.name(literals[index]) for index in range(size)]
        return tuple(names)
