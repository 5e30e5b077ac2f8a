"""A minimal unsatisfiable subset, by deletion.

Each member has a selector literal that switches it on. One member at a time is left out. If the
rest is still UNSAT, all outside the new core goes too; if not, the member is needed, and flipping
variables of that model may show that others are.

Invariant: the needed members and the open ones together are UNSAT.

Follows Belov, Lynce and Marques-Silva, "Towards Efficient MUS Extraction", AI Communications 2012.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from ..._formats import split_clauses
from ...engines.interface import unpack
from ...formula import Formula, pieces
from ...result import Result, Status
from .session import Limits, Session, Stop, known

if TYPE_CHECKING:
    from ...formula import FormulaSource


@dataclass(frozen=True)
class Mus:
    """What `mus` found. It is true if there is a subset, and raises if that is unknown.

    Attributes:
        status: UNSAT if there is a subset, SAT if the formula has a model, otherwise UNKNOWN.
        indices: The positions of the subset's clauses in the formula, from 0, ascending.
        clauses: Those clauses.
        complete: False if a limit stopped the work. A subset is then UNSAT, but may not be minimal.
        reason: Why the work stopped, such as "time limit"; None if it did not.
    """

    status: Status
    indices: tuple[int, ...]
    clauses: tuple[tuple[int, ...], ...]
    complete: bool
    reason: str | None

    def __bool__(self) -> bool:
        return known(self.status, self.reason) is Status.UNSAT


def mus(
    formula: FormulaSource,
    *,
    hard: FormulaSource = (),
    time_limit: float | None = None,
    conflict_limit: int | None = None,
    stop: Stop | None = None,
    **options: Any,
) -> Mus:
    """Find a subset of the clauses that is UNSAT, and SAT without any one of its members.

    Args:
        formula: Clauses, a path, a `Formula` or an integer array.
        hard: Further clauses that always hold and are never listed. XOR and cardinality
            constraints always hold too.
        time_limit: Seconds for the whole question.
        conflict_limit: Conflicts for the whole question.
        stop: Asked from time to time; the work stops once it returns true.
        **options: Those of `Solver`.
    """
    limits = Limits(time_limit, conflict_limit, stop)
    deletion = Deletion()
    with Session(limits, options) as session:
        members = limits.read(formula)
        clauses, num_vars = _renumbered((members, _background(members, limits.read(hard))), limits)
        selectors = range(num_vars + 1, num_vars + 1 + len(members))
        for start in range(0, len(members), _BATCH):
            limits.raise_if_stopped()
            batch = zip(selectors[start:], clauses[start : start + _BATCH], strict=False)
            session.solver.add_clauses([*clause, -selector] for selector, clause in batch)
        session.solver.add_clauses(clauses[len(members) :])
        deletion.run(session, selectors, _Rotation(clauses, selectors, deletion).needed_with)
    indices = tuple(selector - selectors.start for selector in deletion.subset())
    found = _clauses_at(members, set(indices)) if indices else ()
    return Mus(deletion.status, indices, found, deletion.complete, session.reason)


def _background(members: Formula, hard: Formula) -> Formula:
    background = Formula(hard, members.num_vars)
    background.xors += members.xors
    background.cardinalities += members.cardinalities
    return background.to_cnf()


def _clauses(formula: Formula) -> Iterator[list[int]]:
    return (clause for piece in pieces(formula._store) for clause in split_clauses(piece))


def _clauses_at(formula: Formula, indices: set[int]) -> tuple[tuple[int, ...], ...]:
    return tuple(
        tuple(clause) for index, clause in enumerate(_clauses(formula)) if index in indices
    )


_BATCH = 20_000  # clauses between two looks at the limits


def _renumbered(formulas: Iterable[Formula], limits: Limits) -> tuple[list[Sequence[int]], int]:
    """The clauses over variables 1..n without gaps, and n."""
    names: dict[int, int] = {}
    clauses: list[Sequence[int]] = []
    for formula in formulas:
        for clause in _clauses(formula):
            if len(clauses) % _BATCH == 0:
                limits.raise_if_stopped()
            for lit in clause:
                if lit not in names:
                    names[abs(lit)] = len(names) // 2 + 1
                    names[-abs(lit)] = -names[abs(lit)]
            clauses.append([names[lit] for lit in clause])
    return clauses, len(names) // 2


class Deletion:
    """Shrinks a set of selectors, which occur only negated. Its state is valid at every stop."""

    def __init__(self) -> None:
        self.status = Status.UNKNOWN
        self.complete = False
        self.needed: set[int] = set()
        self.open: dict[int, None] = {}

    def subset(self) -> list[int]:
        return sorted({*self.needed, *self.open})

    def run(
        self,
        session: Session,
        selectors: Sequence[int],
        needed_with: Callable[[int, Result], Iterable[int]] = lambda selector, _: (selector,),
    ) -> None:
        result = session.solve(selectors)
        self.status = result.status
        if result.core is not None:
            self.open = dict.fromkeys(selectors)
            self._keep_only(session, result.core)
        while self.open:
            *others, candidate = self.open
            result = session.solve(others)
            if result.core is not None:
                self._keep_only(session, result.core)
                continue
            for selector in needed_with(candidate, result):
                self.needed.add(selector)
                del self.open[selector]
                session.solver.add_clause([selector])
                session.limits.raise_if_stopped()
        self.complete = True

    def _keep_only(self, session: Session, core: Iterable[int]) -> None:
        kept, before = set(core), self.open
        self.open = {selector: None for selector in before if selector in kept}
        session.fix(-selector for selector in before if selector not in kept)


class _Rotation:
    """An assignment that falsifies exactly one clause proves that clause needed."""

    def __init__(self, clauses: list[Sequence[int]], selectors: range, deletion: Deletion) -> None:
        self.clauses, self.selectors, self.deletion = clauses, selectors, deletion
        self.occurrences: dict[int, list[int]] = {}

    def needed_with(self, selector: int, result: Result) -> Iterator[int]:
        """Walks from a model that falsifies only the clause of `selector`, depth first."""
        self._index_once()
        yield selector
        true = set(unpack(result._assignment().span(1, self.selectors.start)))
        path = [(0, iter(self.clauses[selector - self.selectors.start]))]
        while path:
            flipped, untried = path[-1]
            lit = next(untried, 0)
            if not lit:
                path.pop()
                true ^= {flipped, -flipped}
                continue
            true ^= {lit, -lit}
            index = self._only_falsified(-lit, true)
            if index is not None and self.selectors.start + index in self.deletion.open:
                yield self.selectors.start + index
                path.append((lit, iter(self.clauses[index])))
            else:
                true ^= {lit, -lit}

    def _only_falsified(self, lit: int, true: set[int]) -> int | None:
        found = None
        for index in self.occurrences.get(lit, ()):
            if true.isdisjoint(self.clauses[index]) and self._counts(index):
                if found is not None:
                    return None
                found = index
        return found

    def _counts(self, index: int) -> bool:
        selector, deletion = self.selectors.start + index, self.deletion
        is_hard = index >= len(self.selectors)
        return is_hard or selector in deletion.open or selector in deletion.needed

    def _index_once(self) -> None:
        if not self.occurrences:
            for index in filter(self._counts, range(len(self.clauses))):
                for lit in set(self.clauses[index]):
                    self.occurrences.setdefault(lit, []).append(index)
